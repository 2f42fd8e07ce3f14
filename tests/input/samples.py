"""One obstacle in every form, and a test case that knows the way round it."""
import json
import sqlite3
import struct

from tests.support import harness

RING = [(4, 2), (6, 2), (6, 8), (4, 8), (4, 2)]
ENDS, DETOUR = (0, 5, 10, 5), 12
# A second obstacle, which closes the way round the first.
FENCE = [(7, -50), (8, -50), (8, 50), (7, 50), (7, -50)]


def box(west, south, east, north):
    """Anticlockwise."""
    return [(west, south), (east, south), (east, north), (west, north), (west, south)]


# Near Geneva. On the ellipsoid, 0.001 degrees north of 46.2 are 111.155 m.
HOUSE = box(6.14, 46.2, 6.141, 46.201)
ALONG_HOUSE, METRES = (6.14, 46.2, 6.14, 46.201), 111.155


def wkt(*rings):
    lists = (",".join(f"{x!r} {y!r}" for x, y in ring) for ring in rings)
    return "POLYGON((" + "),(".join(lists) + "))"


def wkb(*rings, order="<", kind=3, extra=(), srid=None):
    blob = struct.pack(order + "BI", order == "<", kind) + (struct.pack(order + "I", srid) if srid else b"")
    blob += struct.pack(order + "I", len(rings))
    for ring in rings:
        blob += struct.pack(order + "I", len(ring))
        blob += b"".join(struct.pack(f"{order}{2 + len(extra)}d", *point, *extra) for point in ring)
    return blob


def collected(blob):
    return struct.pack("<BII", 1, 7, 1) + blob


def polygon(*rings):
    return {"type": "Polygon", "coordinates": rings}


def line(*points):
    return {"type": "LineString", "coordinates": points}


def feature(geometry, **properties):
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(*features, crs=None):
    members = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def shp(*records):
    """A .shp file of polygons whose rings keep the order and the winding that they are given."""
    body = b""
    for number, rings in enumerate(records, 1):
        points = [point for ring in rings for point in ring]
        shape = struct.pack("<i4d2i", 5, 0, 0, 0, 0, len(rings), len(points))
        shape += b"".join(struct.pack("<i", sum(map(len, rings[:i]))) for i in range(len(rings)))
        shape += b"".join(struct.pack("<2d", *point) for point in points)
        body += struct.pack(">2i", number, len(shape) // 2) + shape
    return struct.pack(">i20xi", 9994, 50 + len(body) // 2) + struct.pack("<2i64x", 1000, 5) + body


class InputCase(harness.TestCase):
    def index(self, source, *options):
        """Builds an index of a file, or of several, for `ask`, and returns the tool's notes."""
        self.database = self.folder / "index.db"
        return harness.ehl("build", source, *options, self.database, "--threads", 1).stderr

    def ask(self, function, *arguments):
        marks = ",".join("?" * len(arguments))
        return harness.value(self.connect(self.database), f"SELECT {function}({marks})", *arguments)

    def assert_detour(self, source, *options):
        notes = self.index(source, *options)
        self.assertAlmostEqual(self.ask("ehl_distance", *ENDS), DETOUR, places=9)
        return notes

    def assert_refused(self, source, *options, saying):
        target = self.folder / "refused.db"
        message = harness.ehl("build", source, target, *options, status=1).stderr
        self.assertRegex(message, saying)
        self.assertFalse(target.exists())
        return message

    def srid(self):
        return harness.info(self.database)[0]["srid"]

    def table(self, *geometries, name="walls", file="plain.db"):
        """Adds a plain table of geometries to a database, and returns its path."""
        connection = sqlite3.connect(self.folder / file)
        quoted = '"' + name.replace('"', '""') + '"'
        with connection:
            connection.execute(f"CREATE TABLE {quoted}(label DEFAULT 'Point of view', shape)")
            connection.executemany(f"INSERT INTO {quoted}(shape) VALUES (?)", [(one,) for one in geometries])
        connection.close()
        return self.folder / file

    def convert(self, geojson, name, *options):
        """Has GDAL write the features in another format."""
        harness.run("ogr2ogr", *options, self.folder / name, self.write("source.geojson", geojson))
        return self.folder / name
