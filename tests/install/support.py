"""What the install tests share. They work in a scratch folder, with nothing of the checkout on a path."""
import os
import pathlib
import re

from tests.support import harness
from tests.tools.support import ACROSS

# For other systems. The rest need native programs such as GDAL, or take minutes under emulation.
PORTABLE_TESTS = ["tests.format.test_format", "tests.ext.test_functions", "tests.ext.test_pairs",
                  "tests.ext.test_freshness.SmallIndex"]

# Every bit of every distance between the points of a lattice.
LATTICE = """WITH p(x, y) AS (SELECT x.value + 0.1, y.value + 0.3
                              FROM generate_series(0, 600, 45) x, generate_series(0, 360, 45) y)
             SELECT hex(ieee754_to_blob(coalesce(ehl_distance(a.x, a.y, b.x, b.y), -1.0)))
             FROM p a, p b"""
# The same to nine digits.
LATTICE_IN_DIGITS = LATTICE.replace("hex(ieee754_to_blob(", "(printf('%.8e', ")


def build_town(options):
    """SQL that indexes the demo's town, and prints nothing."""
    polygons = re.findall(r"^\w*POLYGON.*", (harness.ROOT / "tools/demo/town.wkt").read_text(), re.M)
    select = "VALUES " + ", ".join(f"(''{polygon}'')" for polygon in polygons)
    return f"SELECT 1 WHERE ehl_build('default', '{select}', '{options}') IS NULL;\n"


def make(*arguments):
    return harness.run("make", "-C", harness.ROOT, *arguments).stdout


def fetched(what):
    """The folder of what tests/install/fetch gets."""
    return pathlib.Path(harness.run(harness.ROOT / "tests/install/fetch", what).stdout.strip())


def examples(language):
    """The code blocks of that language in the page on installing, each with the output that follows it."""
    page = (harness.ROOT / "docs/install.md").read_text()
    found = re.findall(rf"```{language}\n([^`]*)```\s*```text\n([^`]*)```", page)
    assert 0 < len(found) == page.count(f"```{language}\n")
    return found


def symbols_after_glibc_2_28(library):
    """Those that keep it from loading there. ext/old_glibc.c has the cure."""
    used = re.findall(r"UND (\w+)@GLIBC_2\.(\d+)", harness.run("readelf", "-W", "--dyn-syms", library).stdout)
    assert "malloc" in dict(used)
    return [name for name, minor in used if int(minor) > 28]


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
        load = f".load '{prefix}/lib/ehl'"
        self.assertEqual(self.here("sqlite3", "map.db", load, ACROSS), "12.0\n")
        (script, output), = examples("sql")
        self.assertTrue(self.here("sqlite3", ":memory:", load, script).endswith(output))
