"""The builder as a shared library: what it exports and needs, and how it takes JSON options and rows."""
import json
import re
import sqlite3
import sys
import unittest

from tests.input.samples import DETOUR, ENDS, FENCE, HOUSE, RING, InputCase, wkb, wkt
from tests.support import harness

LIBRARY = harness.BUILD / "lib/ehl_builder.so"


@unittest.skipIf(harness.SANITIZED, "a sanitizer brings symbols and libraries of its own")
class Linking(harness.TestCase):
    def test_it_exports_its_entry_and_cannot_print_exit_or_open_a_file(self):
        exported = harness.run("nm", "-D", "--defined-only", LIBRARY).stdout
        self.assertEqual(re.findall(r" (\S+)$", exported, re.M), ["ehl_builder"])
        imported = set(re.findall(r" U (\w+)", harness.run("nm", "-D", "-u", LIBRARY).stdout))
        forbidden = {"fopen", "open", "stdout", "stderr", "printf", "puts", "exit", "abort", "sigaction"}
        self.assertEqual(imported & forbidden, set())
        needed = re.findall(r"NEEDED.*\[lib(\w+)", harness.run("readelf", "-d", LIBRARY).stdout)
        self.assertLessEqual(set(needed), {"c", "m", "dl", "pthread"})

    def test_without_proj_only_other_systems_than_wgs84_fail(self):
        self.write((harness.BUILD / "gen/sonames/proj.inc").read_text().strip().strip('"'), "not a library")
        script = f"""if True:
            import sqlite3
            db = sqlite3.connect(":memory:")
            db.enable_load_extension(True)
            db.load_extension({str(harness.EXTENSION)!r})
            for srid in 4326, 2056:
                db.execute("SELECT ehl_build('a', ?)", [f"SELECT 'SRID={{srid}};{wkt(HOUSE)}'"])
                print(srid)"""
        broken = harness.tool_environment(LD_LIBRARY_PATH=str(self.folder))
        done = harness.run(sys.executable, "-c", script, status=1, env=broken)
        self.assertEqual(done.stdout, "4326\n")
        self.assertIn("needs PROJ", done.stderr)


class Rows(InputCase):
    def build(self, select, options=None):
        self.database = self.folder / "a.db"
        harness.value(self.connect(self.database), "SELECT ehl_build('default', ?, ?)", select, options)

    def test_the_geometry_is_found_among_other_columns(self):
        self.build(f"VALUES (1, 'Triangle (park)', NULL), (2, NULL, x'{wkb(RING).hex()}')",
                   json.dumps({"walkable": 0, "min-gap": "0.5", "budget": 2e6, "walls": [], "srid": None}))
        self.assertEqual(self.ask("ehl_distance", *ENDS), DETOUR)

    def test_mistakes_are_named_by_their_keys(self):
        block = f"SELECT '{wkt(RING)}'"
        for select, options, saying in (
            (f"{block} a, '{wkt(FENCE)}' b", None, "both a and b hold geometry"),
            (f"VALUES (1, x'0102'), (2, '{wkt(RING)}')", None, "row 1: column2 is damaged"),
            ("SELECT 1, 'a'", None, "no column holds geometry"),
            (block, '{"min_gap": -1}', '"min_gap" takes a number, 0 or more'),
            (block, '{"rooms": "yes"}', '"rooms" takes true or false'),
            (block, '{"gap": 1}', "no option .*min_gap"),
            (block, '{"where": "1"}', "choose the rows in the SELECT"),
            (block, "{} {}", "one JSON object"),
        ):
            with self.subTest(saying), self.assertRaisesRegex(sqlite3.Error, saying):
                self.build(select, options)
