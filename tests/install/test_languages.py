"""The packages for Python and Node, and their examples in docs/install.md."""
import json
import os
import re
import shutil
import sys

from tests.install import support
from tests.support import harness

LOADING_STAYS_AS_IT_WAS = """
import os, sqlite3, ehl
assert os.path.isfile(ehl.loadable_path()) and "venv" in ehl.loadable_path()
for enabled in (False, True):
    connection = sqlite3.connect("map.db")
    connection.enable_load_extension(enabled)
    ehl.load(connection)
    try:
        connection.load_extension(ehl.loadable_path())
        print("on")
    except sqlite3.OperationalError:
        print("off")
"""

# Only PROJ's database can tell that this code is lon/lat. Also prints the libraries that were loaded.
BUILD_WITH_PROJ = """
import re, sqlite3, ehl
def libraries():
    return set(re.findall(r"/.*\\.so.*", open("/proc/self/maps").read()))
before = libraries()
connection = sqlite3.connect(":memory:")
ehl.load(connection)
connection.execute("SELECT ehl_build('default', ?, '{\\"srid\\": 4258}')",
                   ["SELECT 'POLYGON((6 46, 6.01 46, 6 46.01, 6 46))'"])
print(connection.execute("SELECT json_extract(ehl_info(), '$.coordinates')").fetchone()[0])
print(*libraries() - before, sep="\\n")
"""
EVERYWHERE = r"/lib(c|m|z|gcc_s|stdc\+\+)[.-]"


class Python(support.Outside):
    def pip_install(self, requirement, **environment):
        self.here(sys.executable, "-m", "venv", "--system-site-packages", "venv")
        self.here("venv/bin/pip", "--isolated", "install", "--no-index", "--no-cache-dir", requirement,
                  **environment)
        package, = self.folder.glob("venv/lib/*/site-packages/ehl")
        return package

    def python(self, script, **environment):
        return self.here("venv/bin/python", "-c", script, **environment)

    def check_examples(self):
        for script, output in support.examples("python"):
            self.assertEqual(self.python(script), output)

    def check_full_package(self, package):
        self.index_with("venv/bin/ehl")
        self.assertEqual(self.python(LOADING_STAYS_AS_IT_WAS), "off\non\n")
        self.check_examples()
        # As on a system that has no PROJ.
        coordinates, *loaded = self.python(BUILD_WITH_PROJ, LD_LIBRARY_PATH=str(package / "libs"),
                                           PROJ_DATA=str(self.folder), PROJ_LIB=str(self.folder)).splitlines()
        self.assertEqual(coordinates, "lon/lat")
        self.assertRegex(" ".join(sorted(loaded)), "libproj")
        for library in loaded:
            self.assertTrue(library.startswith(str(package)) or re.search(EVERYWHERE, library), library)
        self.assertRegex(" ".join(support.files_under(package / "licenses")),
                         "libproj.*libsqlite3.*proj-data")

    def check_small_package(self):
        self.index_with(harness.TOOL)
        self.assertEqual(self.python(LOADING_STAYS_AS_IT_WAS), "off\non\n")
        done = harness.run("venv/bin/python", "-m", "ehl", cwd=self.folder, status=1)
        self.assertIn("does not hold the command", done.stderr)

    def repository(self):
        """The git URL of the files as they are now, committed or not."""
        repository = self.folder / "repository"
        for folder in ("core", "ext", "schemas", "tools"):
            shutil.copytree(harness.ROOT / folder, repository / folder)
        for file in ("Makefile", "LICENSE", ".gitignore"):
            shutil.copy(harness.ROOT / file, repository)
        git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
            self.here(*git, *command)
        return f"git+file://{repository}#subdirectory=tools/python"

    def test_the_wheel(self):
        support.make("wheel")
        wheel, = (harness.BUILD / "dist").glob("ehl-*.whl")
        package = self.pip_install(wheel)
        self.check_full_package(package)
        promised = int(re.search(r"manylinux_2_(\d+)_", wheel.name)[1])
        binaries = [package / "bin/ehl", *package.rglob("*.so*")]
        used = re.findall(r"GLIBC_2\.(\d+)", self.here("readelf", "-V", *binaries))
        self.assertLessEqual(max(map(int, used)), promised)
        helper_tests = harness.ROOT / "tests/install/python_helper.py"
        self.assertIn("OK", harness.run("venv/bin/python", helper_tests, cwd=self.folder).stderr)

    def test_the_small_wheel(self):
        support.make("small-wheels", "WITH_WINDOWS=")
        wheel, = (harness.BUILD / "dist/small").glob("ehl-*-manylinux_2_28_*.whl")
        self.pip_install(wheel)
        self.check_small_package()
        self.check_examples()

    def test_a_git_url_works_once_the_source_is_gone(self):
        package = self.pip_install(self.repository(), CFLAGS="-O0")
        shutil.rmtree(self.folder / "repository")
        self.check_full_package(package)

    def test_a_git_url_with_only_sqlite_s_headers(self):
        self.pip_install(self.repository(), CFLAGS="-O0", BUILDER_HEADERS="not_installed.h")
        self.check_small_package()


class Node(support.Outside):
    def test_the_npm_package(self):
        support.make("npm")
        package, = (harness.BUILD / "dist").glob("ehl-*.tgz")
        self.write("package.json", json.dumps({"private": True}))
        self.here("npm", "install", "--offline", "--no-audit", "--no-fund", package)
        os.symlink(support.fetched("node") / "node_modules/better-sqlite3",
                   self.folder / "node_modules/better-sqlite3")
        (script, output), = support.examples("js")
        self.assertEqual(self.here("node", self.write("example.js", script)), output)

        self.index_with("node_modules/.bin/ehl")
        harness.run("node_modules/.bin/ehl", "no-such-command", cwd=self.folder, status=2)
        module = self.write("path.mjs", 'import {getLoadablePath} from "ehl"; console.log(getLoadablePath())')
        extension = self.here("node", module).strip()
        self.assertEqual(self.here("sqlite3", "map.db", f".load {extension}", support.ACROSS), "12.0\n")

        for name in ("ehl.dll", "ehl_builder.dll"):
            headers = self.here("x86_64-w64-mingw32-objdump", "-p", f"node_modules/ehl/win32-x64/{name}")
            self.assertEqual(re.findall(r"DLL Name: (\S+)", headers), ["KERNEL32.dll", "msvcrt.dll"])
