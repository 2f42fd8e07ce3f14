"""`make install`, `make uninstall` and `make deb`."""
import re

from tests.install import support
from tests.support import harness

FILES = ["bin/ehl", "include/ehl.h", "lib/ehl.so", "lib/ehl_builder.so", "lib/libehl.a",
         "lib/libehl_builder.a", "share/man/man1/ehl.1"]

APPLICATION = r"""
#include <ehl.h>
#include <stdio.h>

int ehl_index_open; /* a name that the library uses inside itself */

static int print(void *context, int count, char **values, char **names) {
    return puts(values[0]) < 0;
}

int main(void) {
    sqlite3 *db;
    sqlite3_auto_extension((void (*)(void))sqlite3_ehl_init);
    return sqlite3_open("map.db", &db) || sqlite3_exec(db, "SELECT ehl_distance(0, 5, 10, 5)", print, 0, 0) ||
           sqlite3_close(db);
}
"""


class Install(support.Outside):
    def test_the_tool_and_the_extension_work_from_a_prefix(self):
        self.check_tool_and_extension(self.install())

    def test_destdir_stages_and_uninstall_removes_only_our_files(self):
        stage = self.folder / "stage"
        support.make("install", f"DESTDIR={stage}")
        self.assertEqual(support.files_under(stage), [f"usr/local/{file}" for file in FILES])
        (stage / "usr/local/bin/other").touch()
        support.make("uninstall", f"DESTDIR={stage}")
        self.assertEqual(support.files_under(stage), ["usr/local/bin/other"])

    def test_the_man_page_is_well_formed(self):
        done = harness.run("man", "--warnings", "-l", self.install() / "share/man/man1/ehl.1")
        self.assertEqual(done.stderr, "")
        self.assertIn("--budget", done.stdout)

    def test_the_extension_needs_only_libc_and_libm_and_exports_the_header(self):
        extension = self.install() / "lib/ehl.so"
        needed = set(re.findall(r"NEEDED +(lib\w+)", self.here("objdump", "-p", extension)))
        self.assertEqual(needed, {"libc", "libm"})
        self.assertEqual(sorted(self.here("nm", "-D", "--defined-only", "-j", extension).split()),
                         harness.public_functions())

    def test_the_extension_does_not_leave_its_own_names_for_the_loader_to_bind(self):
        relocations = self.here("readelf", "-W", "--relocs", harness.EXTENSION)
        self.assertIn("malloc", relocations)
        self.assertNotRegex(relocations, r" ehl_\w+")

    def test_it_works_when_built_with_link_time_optimisation(self):
        prefix = self.folder / "prefix"
        support.make("-j2", "install", f"BUILD={self.folder}/build", f"PREFIX={prefix}", "CFLAGS=-flto")
        self.check_tool_and_extension(prefix)

    def test_the_extension_and_its_builder_ask_for_no_glibc_after_2_28(self):
        for name in ("ehl.so", "ehl_builder.so"):
            self.assertEqual(support.symbols_after_glibc_2_28(harness.BUILD / "lib" / name), [])

    def test_an_application_links_sqlite_and_the_extension_statically(self):
        prefix = self.install()
        self.index_with(prefix / "bin/ehl")
        for compiler, source in (("cc", "app.c"), ("c++", "app.cpp")):
            self.here(compiler, self.write(source, APPLICATION), "-o", "app", "-I", prefix / "include",
                      "-L", prefix / "lib", "-lehl", "-l:libsqlite3.a", "-lm")
            self.assertEqual(self.here("./app"), "12.0\n")

    def test_the_deb_installs_works_and_goes(self):
        support.make("deb")
        version = support.make("--silent", "version").strip()
        package, = (harness.BUILD / "dist").glob(f"ehl_{version}_*.deb")
        self.assertRegex(self.here("dpkg-deb", "--field", package, "Depends"),
                         "libgdal.*libproj.*libspatialite.*libsqlite3")
        self.assertIn("Inst ehl ", self.here("apt-get", "--simulate", "--reinstall", "install", package))
        # A root of its own, in which dpkg cannot see that the machine meets the dependencies.
        root = self.folder / "root"
        (root / "var/lib/dpkg").mkdir(parents=True)
        dpkg = ["dpkg", f"--root={root}", "--log=/dev/null", "--force-depends,not-root,bad-path"]
        self.here(*dpkg, "--install", package)
        self.check_tool_and_extension(root / "usr")
        self.here(*dpkg, "--purge", "ehl")
        self.assertEqual(support.files_under(root / "usr"), [])
