"""The extension, cross-compiled for aarch64 and run under qemu-user, on natively built databases."""
import os
import re

from tests.install import support
from tests.support import harness

EXTENSION = harness.BUILD / "aarch64/lib/ehl.so"

# The others load the extension into native programs such as GDAL, or take minutes under emulation.
MODULES = ["tests.format.test_format", "tests.ext.test_functions", "tests.ext.test_pairs",
           "tests.ext.test_freshness.SmallIndex"]

# Every bit of every distance between the points of a lattice.
LATTICE = """WITH p(x, y) AS (SELECT x.value + 0.1, y.value + 0.3
                              FROM generate_series(0, 600, 45) x, generate_series(0, 360, 45) y)
             SELECT hex(ieee754_to_blob(coalesce(ehl_distance(a.x, a.y, b.x, b.y), -1.0)))
             FROM p a, p b"""


class Aarch64(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        support.make("extension", "CC=aarch64-linux-gnu-gcc", f"BUILD={EXTENSION.parents[1]}")
        cls.root = support.fetched("aarch64") / "root"

    def emulated(self, program, *arguments):
        return harness.run("qemu-aarch64", "-L", self.root, self.root / "usr/bin" / program, *arguments,
                           cwd=harness.ROOT, env={**os.environ, "EHL_EXTENSION": str(EXTENSION)})

    def test_the_shell_gives_the_native_answers(self):
        database = harness.demo(self.folder / "demo.db")
        native = harness.shell(database, LATTICE).stdout.split()
        self.assertGreater(len(set(native)), 1000)
        emulated = self.emulated("sqlite3", database, f".load {EXTENSION}", LATTICE).stdout.split()
        self.assertEqual(len(emulated), len(native))
        self.assertEqual(sum(ours != theirs for ours, theirs in zip(emulated, native)), 0)

    def test_the_extension_s_own_tests_pass(self):
        report = self.emulated("python3", "-B", "-m", "unittest", *MODULES).stderr
        self.assertGreater(int(re.search(r"Ran (\d+) tests", report)[1]), 30)
