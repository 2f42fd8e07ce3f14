"""The Python wheel, and the examples of docs/install.md for Python and Node."""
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


class Python(support.Outside):
    def check_package(self, requirement):
        self.here(sys.executable, "-m", "venv", "venv")
        self.here("venv/bin/pip", "--isolated", "install", "--no-index", "--no-cache-dir", requirement)
        self.index_with(self.install() / "bin/ehl")
        self.assertEqual(self.here("venv/bin/python", "-c", support.example("python")), "12.0\n")
        self.assertEqual(self.here("venv/bin/python", "-c", LOADING_STAYS_AS_IT_WAS), "off\non\n")

    def test_the_wheel(self):
        support.make("wheel")
        version = support.make("--silent", "version").strip()
        wheel, = (harness.BUILD / "dist").glob(f"ehl-{version}-py3-none-linux_*.whl")
        self.check_package(wheel)

    def test_a_git_url(self):
        # A repository of the files as they are now, committed or not.
        repository = self.folder / "repository"
        for folder in ("core", "ext", "schemas", "tools"):
            shutil.copytree(harness.ROOT / folder, repository / folder)
        for file in ("Makefile", "LICENSE", ".gitignore"):
            shutil.copy(harness.ROOT / file, repository)
        git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
            self.here(*git, *command)
        self.check_package(f"git+file://{repository}#subdirectory=tools/python")


class Node(support.Outside):
    def test_better_sqlite3(self):
        prefix = self.install()
        self.index_with(prefix / "bin/ehl")
        script = self.write("example.js", support.example("js").replace("/usr/local", str(prefix)))
        modules = support.fetched("node") / "node_modules"
        self.assertEqual(self.here("node", script, NODE_PATH=str(modules)), "12\n")
