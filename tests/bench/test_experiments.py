"""The script behind `make bench`, at a tiny scale."""
import sys
from xml.etree import ElementTree

from tests.support import harness

SCRIPT = harness.ROOT / "tools/bench/suite/experiments.py"
PARTS = {"sizes", "memory", "queries", "deviation", "merge", "kernels", "sql", "cold", "tight", "first",
         "matrix", "nearest", "threads"}
ROOM = "type octile\nheight 3\nwidth 5\nmap\n.....\n..@..\n.....\n"


class Experiments(harness.TestCase):
    def run_script(self, *options, status=0):
        return harness.run(sys.executable, "-B", SCRIPT, "--build", harness.BUILD,
                           "--out", self.folder / "out", "--scale", 0.001, "--passes", 1, *options,
                           status=status)

    def table(self, name):
        """By row, then by column."""
        lines = (self.folder / f"out/{name}.md").read_text().splitlines()
        head, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:])
        return {row[0]: dict(zip(head[1:], row[1:], strict=True)) for row in rows}

    def layer(self):
        blocks = [f'"POLYGON(({x} {y},{x + 4} {y},{x} {y + 4},{x} {y}))",1'
                  for x in range(0, 40, 10) for y in range(0, 40, 10)]
        layer = self.folder / "blocks.gpkg"
        harness.run("ogr2ogr", layer, self.write("blocks.csv", "\n".join(["WKT,n", *blocks])),
                    "-a_srs", "EPSG:2056", env=harness.tool_environment())
        return layer

    def test_every_part_on_the_generated_map(self):
        self.run_script("caves-48", "--shares", 60)
        self.assertEqual({file.stem for file in self.folder.glob("out/*.md")}, PARTS)
        for part in PARTS:
            for row in self.table(part).values():
                for cell in row.values():
                    self.assertRegex(cell, r"^[\d,.]+$", part)
        memory = {name: float(row["Memory, MB"]) for name, row in self.table("memory").items()}
        self.assertEqual(list(memory), ["EHL-1", "EHL-2", "EHL-4", "60%"])
        self.assertLess(memory["EHL-2"], memory["EHL-1"])
        self.assertLess(memory["60%"], 0.61 * memory["EHL-1"])
        chart = ElementTree.parse(self.folder / "out/memory-time.svg")
        self.assertEqual(len(chart.findall("{*}circle")), 4 + 3)
        self.assertEqual(list(self.folder.glob("out/**/*.db")), [])

    def test_a_folder_of_maps_with_a_budget_that_is_refused(self):
        (self.folder / "maps").mkdir()
        self.write("maps/one.map", ROOM)
        self.write("maps/one.map.scen", "version 1\n0\tone.map\t5\t3\t0\t1\t4\t1\t4\n")
        self.write("maps/two.map", ROOM)
        self.run_script(self.folder / "maps", "--part", "memory", "--part", "kernels", "--shares", 1)
        self.assertEqual(self.table("memory")["1%"]["Memory, MB"], "refused")
        self.assertEqual(list(self.table("kernels")), ["one", "two"])

    def test_growing_shares_of_a_layer(self):
        layer = self.layer()
        self.run_script("--layer", layer, "--layer-shares", "25,100")
        rows = self.table("growth").values()
        self.assertEqual([(row["Features"], row["Corners"]) for row in rows], [("4", "12"), ("16", "48")])

    def test_generated_forests_and_blocks_with_options(self):
        self.run_script("forest-3", "blocks-2", "--part", "sizes", "--part", "folders")
        self.assertEqual([row["Corners"] for row in self.table("sizes").values()], ["24", "16"])
        self.assertEqual(self.table("folders")["out"]["Corners"], "20")
        self.run_script("blocks-2", "--part", "sizes", "--options=--min-gap 30")
        self.assertLess(int(self.table("sizes")["blocks-2, regions"]["Corners"]), 16)

    def test_budgets_from_the_mesh_alone_to_the_default(self):
        self.run_script("caves-48", "--part", "budgets", "--steps", 3)
        table = self.table("budgets")
        for tier in ("search", "regions"):
            memory = [float(table[f"caves-48, {tier}, {step}"]["Memory, MB"]) for step in (1, 2, "default")]
            self.assertEqual(memory, sorted(set(memory)))
        self.assertEqual(len(ElementTree.parse(self.folder / "out/budgets.svg").findall("{*}circle")), 6)

    def test_closures_polygons_and_reach(self):
        self.run_script(self.layer(), "--part", "avoiding", "--part", "polygons", "--part", "reach",
                        "--reaches", "2,20", "--scale", 0.02)
        fewest = self.table("avoiding")["blocks, 30"]
        self.assertEqual(int(fewest["Missed"]) + int(fewest["In the way"]), 40)
        self.assertGreater(int(fewest["In the way"]), 0)
        self.assertEqual(self.table("polygons")["blocks"]["Polygons"], "16")
        small, large = (float(row["Result, kB"]) for row in self.table("reach").values())
        self.assertLess(small, large)

    def test_a_missing_map_is_named(self):
        self.assertRegex(self.run_script(self.folder / "nowhere", status=1).stderr, "no map at .*nowhere")
