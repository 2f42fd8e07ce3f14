"""Runs the commands of the walk-throughs with the real clients, and compares their output with the page."""
import json
import os
import re

from tests.support import harness


def blocks(name, language):
    page = (harness.ROOT / "docs" / name).read_text()
    return "".join(re.findall(rf"^```{language}\n(.*?)^```$", page, re.DOTALL | re.MULTILINE))


class WalkThrough(harness.TestCase):
    def follow(self, name):
        installed = {**os.environ, "PATH": f"{harness.TOOL.parent}:{os.environ['PATH']}",
                     "LD_LIBRARY_PATH": str(harness.EXTENSION.parent)}
        done = harness.run("sh", "-ec", blocks(name, "sh"), cwd=self.folder, env=installed)
        self.assertEqual(done.stdout, blocks(name, "text"))
        self.assertNotRegex(done.stderr, "ERROR|Warning")
        return done

    def test_floor_plan(self):
        self.assertNotIn("warning", self.follow("floor-plan.md").stderr)

    def test_openstreetmap(self):
        self.follow("openstreetmap.md")

    def test_robot(self):
        self.follow("robot.md")

    def test_ports(self):
        self.follow("ports.md")
        routes = json.loads((self.folder / "routes.geojson").read_text())["features"]
        pieces = {(route["properties"]["origin"], route["properties"]["destination"]):
                  len(route["geometry"]["coordinates"]) for route in routes}
        self.assertEqual(pieces["Los Angeles", "Singapore"], 2)
        self.assertEqual(pieces["Rotterdam", "Singapore"], 1)

    def test_gis(self):
        self.follow("gis.md")
        paths = json.loads((self.folder / "paths.geojson").read_text())["features"]
        self.assertEqual([path["geometry"]["type"] for path in paths], ["LineString"] * 4)
        self.assertEqual(paths[0]["geometry"]["coordinates"][0], [6.141, 46.1998])
        exported = harness.run("ogrinfo", "-so", self.folder / "paths.gpkg", "paths")
        self.assertIn('ID["EPSG",4326]', exported.stdout)
        for name in "city.gpkg", "city.sqlite":
            listing = harness.run("ogrinfo", "-al", "-so", self.folder / name)
            self.assertIn("buildings", listing.stdout)
            self.assertEqual(listing.stderr, "")
