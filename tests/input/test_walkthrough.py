"""Runs the commands of docs/gis.md with the real clients, and compares what they print with the page."""
import json
import os
import re

from tests.support import harness


def blocks(language):
    page = (harness.ROOT / "docs/gis.md").read_text()
    return "".join(re.findall(rf"^```{language}\n(.*?)^```$", page, re.DOTALL | re.MULTILINE))


class WalkThrough(harness.TestCase):
    def test_the_page_is_true(self):
        installed = {**os.environ, "PATH": f"{harness.TOOL.parent}:{os.environ['PATH']}",
                     "LD_LIBRARY_PATH": str(harness.EXTENSION.parent)}
        done = harness.run("sh", "-ec", blocks("sh"), cwd=self.folder, env=installed)
        self.assertEqual(done.stdout, blocks("text"))
        self.assertNotRegex(done.stderr, "ERROR|Warning")

        paths = json.loads((self.folder / "paths.geojson").read_text())["features"]
        self.assertEqual([path["geometry"]["type"] for path in paths], ["LineString"] * 4)
        self.assertEqual(paths[0]["geometry"]["coordinates"][0], [6.141, 46.1998])
        exported = harness.run("ogrinfo", "-so", self.folder / "paths.gpkg", "paths")
        self.assertIn('ID["EPSG",4326]', exported.stdout)
        for name in "city.gpkg", "city.sqlite":
            listing = harness.run("ogrinfo", "-al", "-so", self.folder / name)
            self.assertIn("buildings", listing.stdout)
            self.assertEqual(listing.stderr, "")
