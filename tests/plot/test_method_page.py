"""The worked example of docs/method.md is what the product does. Corners of equal rank may swap numbers from
one release to the next, so it is the lengths that are compared."""
import math
import re

from tests.support import harness

PAGE = (harness.ROOT / "docs/method.md").read_text()
ENDS = {"s": (1, 7), "t": (23, 5)}
LABELS = """SELECT hub, distance, x, y
            FROM ehl_via_labels(ehl_region(?, ?)) JOIN ehl_corners ON corner = via"""


class WorkedExample(harness.TestCase):
    def test_the_table_holds_the_labels_of_the_shared_hubs(self):
        source, options = re.search(r"ehl build (\S+) hall.db (.*)", PAGE).groups()
        connection = self.connect(self.build((harness.ROOT / source).read_text(), *options.split()))
        labels = {name: connection.execute(LABELS, end).fetchall() for name, end in ENDS.items()}
        shared = {label[0] for label in labels["s"]} & {label[0] for label in labels["t"]}
        rows = set()
        for name, end in ENDS.items():
            for hub, rest, *corner in labels[name]:
                leg = math.dist(end, corner)
                if hub in shared:
                    rows.add((name, f" {leg:.2f} | {rest:.2f} | {leg + rest:.2f} |"))
        self.assertEqual(set(re.findall(r"^\| ([st]) \| \d \| \d \|((?: [\d.]+ \|){3})", PAGE, re.M)), rows)
        distance = harness.value(connection, "SELECT ehl_distance(?, ?, ?, ?)", *ENDS["s"], *ENDS["t"])
        self.assertIn(f"the distance is {distance:.2f}.", PAGE)
