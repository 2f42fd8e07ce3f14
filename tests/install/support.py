"""What the install tests share. They work in a scratch folder, with nothing of the checkout on a path."""
import os
import pathlib
import re

from tests.support import harness
from tests.tools.support import ACROSS


def make(*arguments):
    return harness.run("make", "-C", harness.ROOT, *arguments).stdout


def fetched(what):
    """The folder of what tests/install/fetch gets."""
    return pathlib.Path(harness.run(harness.ROOT / "tests/install/fetch", what).stdout.strip())


def example(language):
    """The code block of that language in the page on installing."""
    return re.search(rf"```{language}\n(.*?)```", (harness.ROOT / "docs/install.md").read_text(), re.S)[1]


def files_under(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir())


class Outside(harness.TestCase):
    def here(self, *command, **environment):
        """Runs a command in the scratch folder, and returns its output."""
        return harness.run(*command, cwd=self.folder, env={**os.environ, **environment}).stdout

    def install(self):
        prefix = self.folder / "my prefix"
        make("install", f"PREFIX={prefix}")
        return prefix

    def index_with(self, tool):
        """Makes map.db, as the page's examples expect it."""
        self.here(tool, "build", self.write("map.wkt", harness.BLOCK), "map.db")

    def check_tool_and_extension(self, prefix):
        self.index_with(prefix / "bin/ehl")
        self.assertEqual(self.here("sqlite3", "map.db", f".load '{prefix}/lib/ehl'", ACROSS), "12.0\n")
