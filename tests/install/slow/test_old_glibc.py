"""The extension in a process that runs on glibc 2.28 itself."""
from tests.install import support
from tests.support import harness


class OldGlibc(support.Outside):
    def test_the_shell_queries_and_builds_with_the_same_answers(self):
        host = support.fetched("glibc") / "env"
        glibc = host / "x86_64-conda-linux-gnu/sysroot/lib64"
        shell = [glibc / "ld-2.28.so", "--inhibit-cache", "--library-path", f"{glibc}:{host}/lib",
                 host / "bin/sqlite3", harness.demo(self.folder / "demo.db"), f".load {harness.EXTENSION}"]
        loaded = harness.run(*shell, env={"LD_DEBUG": "libs"}).stderr
        self.assertIn(f"calling init: {glibc}/libc.so.6", loaded)
        native = harness.shell(self.folder / "demo.db", support.LATTICE).stdout
        self.assertGreater(len(set(native.split())), 1000)
        self.assertTrue(self.here(*shell, support.LATTICE, LD_BIND_NOW="1") == native)
        build = support.build_town('{"clearance": 2, "threads": 2}')
        native = harness.shell(":memory:", build, support.LATTICE_IN_DIGITS).stdout
        self.assertTrue(self.here(*shell, build, support.LATTICE_IN_DIGITS, LD_BIND_NOW="1") == native)
