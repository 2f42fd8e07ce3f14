"""The extension beside SpatiaLite, in the sqlite3 shell, and as the loader sees it."""
import os
import re
import sys
import unittest

from tests.ext import scenes
from tests.support import harness

IN_LOCALE = """
import locale, sys
from tests.support import harness
locale.setlocale(locale.LC_NUMERIC, "comma")
sql = "SELECT ehl_path_wkt('0.30000000000000004', '1.5', '1.25e-30', 0.1)"
print(locale.str(0.5), harness.value(harness.connect(sys.argv[1]), sql))
"""


class Clients(harness.TestCase):
    def test_spatialite_loaded_before_or_after(self):
        path, ours, theirs = self.build(scenes.SHORT, "--srid", "2056"), harness.EXTENSION, "mod_spatialite"
        start, target = "MakePoint(0, 3, 2056)", "MakePoint(10, 3, 2056)"
        forms = [start, f"AsGPB({start})", f"AsBinary({start})", f"AsText({start})", f"AsEWKT({start})",
                 f"TinyPointEncode({start})", "TinyPointEncode(MakePointZM(0, 3, 1, 2, 2056))",
                 "TinyPointEncode(MakePointM(0, 3, 1))", "MakePointZ(0, 3, 1)",
                 "AsText(MakePointZM(0, 3, 1, 2))",
                 "AsEWKT(MakePointM(0, 3, 1, 2056))", "AsGPB(MakePointZ(0, 3, 1, 2056))"]
        queries = [f"SELECT AsText(ehl_path({form}, {target}))" for form in forms] + [
            "SELECT ST_Length(p) = 12, ST_SRID(p), MbrMaxX(p), ST_IsValid(p) "
            "FROM (SELECT ehl_path(0, 5, 10, 5) p)",
            "SELECT AsEWKT(ehl_snap(4.5, 5))",
            "SELECT ST_Length(GeomFromText(ehl_path_wkt(0, 5, 10, 5))), "
            "ST_Length(GeomFromGeoJSON(ehl_path_geojson(0, 5, 10, 5)))"]
        for first, second in [(ours, theirs), (theirs, ours)]:
            done = harness.run("sqlite3", "-bail", path, f".load {first}", f".load {second}", *queries)
            self.assertEqual(done.stdout.splitlines(), ["LINESTRING(0 3, 4 2, 6 2, 10 3)"] * len(forms) +
                             ["1|2056|10.0|1", "SRID=2056;POINT(4 5)", "12.0|12.0"])
            self.assertEqual(done.stderr, "")

    def test_imported_csv(self):
        trips = self.write("trips.csv", "x1,y1,x2,y2\n0,5,10.0,5\n5,5,0,0\n")
        done = harness.shell(self.build(), f".import --csv {trips} trips",
                             "SELECT typeof(x1), ehl_distance(x1, y1, x2, y2) FROM trips")
        self.assertEqual((done.stdout, done.stderr), ("text|12.0\ntext|\n", ""))

    def test_a_locale_with_a_decimal_comma(self):
        definition = 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n'
        charmap = "CHARMAP\n" + "".join(f"<U{c:04X}> \\x{c:02x}\n" for c in range(128)) + "END CHARMAP\n"
        # It warns of the categories that are left out.
        harness.run("localedef", "-c", "-i", self.write("definition", definition), "-f",
                    self.write("ascii", charmap), self.folder / "comma", status=None)
        done = harness.run(sys.executable, "-B", "-c", IN_LOCALE, self.build(), cwd=harness.ROOT,
                           env={**os.environ, "LOCPATH": str(self.folder)})
        self.assertEqual(done.stdout, "0,5 LINESTRING(0.30000000000000004 1.5, 1.25e-30 0.1)\n")

    @unittest.skipIf(harness.SANITIZED, "a sanitizer brings libraries and symbols of its own")
    def test_it_needs_only_libc_and_exports_only_what_the_header_declares(self):
        needed = re.findall(r"NEEDED.*\[(\w+)", harness.run("readelf", "-d", harness.EXTENSION).stdout)
        self.assertEqual(sorted(needed), ["libc", "libm"])
        exported = harness.run("nm", "-D", "--defined-only", "-j", harness.EXTENSION).stdout.split()
        self.assertEqual(sorted(exported), harness.public_functions())
