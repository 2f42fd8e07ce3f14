"""docs/qgis.md and the exports of docs/gis.md, in QGIS with no screen. The map is left in build/qgis.png."""
import json
import os
import re
import shutil
import sys

from tests.install import support
from tests.support import harness

OPEN_EXPORTS = """
from qgis.core import QgsApplication, QgsVectorLayer
application = QgsApplication([], False)
application.initQgis()
for file in "paths.gpkg", "paths.geojson":
    layer = QgsVectorLayer(file)
    print(layer.crs().authid(), sum(feature.geometry().length() > 0 for feature in layer.getFeatures()))
"""


class Qgis(support.Outside):
    def setUp(self):
        super().setUp()
        prefix = self.install()
        self.settings = {"PATH": f"{prefix}/bin:{os.environ['PATH']}", "LD_LIBRARY_PATH": f"{prefix}/lib",
                         "QT_QPA_PLATFORM": "offscreen", "HOME": str(self.folder)}
        self.steps = re.findall(r"```sh\n(.*?)```", (harness.ROOT / "docs/gis.md").read_text(), re.S)

    def test_it_opens_the_walk_through_s_exports(self):
        self.here("sh", "-ec", "".join(self.steps), **self.settings)
        self.assertEqual(self.here(sys.executable, "-c", OPEN_EXPORTS, **self.settings), "EPSG:4326 4\n" * 2)

    def test_from_a_layer_to_paths_and_a_reach_on_a_map(self):
        self.here("sh", "-ec", self.steps[0], **self.settings)
        script = harness.ROOT / "tests/install/slow/in_qgis.py"
        found = json.loads(self.here(sys.executable, script, **self.settings))
        shutil.copyfile(self.folder / "map.png", harness.BUILD / "qgis.png")
        self.assertEqual(found["offered"], ["buildings", "homes", "stops"])
        self.assertEqual([(home, stop, round(metres)) for home, stop, metres in found["paths"].pop("rows")],
                         [("Ash", "North", 195), ("Ash", "School", 141), ("Birch", "North", 141),
                          ("Birch", "School", 78)])
        self.assertEqual(found["paths"], {"system": "EPSG:4326", "type": "LineString", "valid": True})
        self.assertEqual(found["reach"],
                         {"system": "EPSG:4326", "type": "MultiPolygon", "valid": True, "rows": [["Ash"]]})
        self.assertLessEqual({"#d7191c", "#cfe6f5", "#aab0bb"}, set(found["colours"]))
