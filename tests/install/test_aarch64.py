"""The extension, cross-compiled for aarch64 and run under qemu-user, on natively built databases."""
import os
import re

from tests.install import support
from tests.support import harness

EXTENSION = harness.BUILD / "aarch64/lib/ehl.so"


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
        native = harness.shell(database, support.LATTICE).stdout.split()
        self.assertGreater(len(set(native)), 1000)
        emulated = self.emulated("sqlite3", database, f".load {EXTENSION}", support.LATTICE).stdout.split()
        self.assertEqual(len(emulated), len(native))
        self.assertEqual(sum(ours != theirs for ours, theirs in zip(emulated, native)), 0)

    def test_it_asks_for_no_glibc_after_2_28(self):
        self.assertEqual(support.symbols_after_glibc_2_28(EXTENSION), [])

    def test_the_extension_s_own_tests_pass(self):
        report = self.emulated("python3", "-B", "-m", "unittest", *support.PORTABLE_TESTS).stderr
        self.assertGreater(int(re.search(r"Ran (\d+) tests", report)[1]), 30)
