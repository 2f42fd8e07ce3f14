"""Runs each file of sql/ on the demo's database, and the commands that its comments give."""
import json
import math
import re
import shlex
import shutil

from tests.ext import scenes
from tests.support import harness
from tests.support.harness import value

RECIPES = harness.ROOT / "sql"


class Recipes(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.built = harness.demo(scenes.class_scratch(cls).folder / "demo.db")

    def setUp(self):
        super().setUp()
        self.path = shutil.copy(self.built, self.folder)
        self.db = self.connect(self.path)
        self.walks = self.db.execute(
            "SELECT h.name, f.name, ehl_distance(h.x, h.y, f.x, f.y), h.x, h.y, f.x, f.y "
            "FROM homes h, facilities f ORDER BY h.id, f.id").fetchall()

    def follow(self, name):
        """Runs the recipe twice, as a user might, and returns the rows that it printed."""
        recipe = RECIPES / f"{name}.sql"
        for _ in range(2):
            printed = harness.shell(self.path, ".mode json", f".read {recipe}").stdout
            for line in re.findall(r"^-- \$ (.*)", recipe.read_text(), re.MULTILINE):
                program, *words = [word.replace("build/", f"{self.folder}/") for word in shlex.split(line)]
                harness.run(harness.TOOL if program == "ehl" else program, *words, cwd=harness.ROOT,
                            env=harness.tool_environment())
        return [tuple(row.values()) for row in json.loads(printed)]

    def nearest(self):
        return [min(self.walks[i:i + 5], key=lambda walk: walk[2])[:3] for i in range(0, len(self.walks), 5)]

    def test_each_recipe_is_tested_and_documented(self):
        page = (harness.ROOT / "docs/recipes.md").read_text()
        for recipe in RECIPES.iterdir():
            self.assertTrue(hasattr(self, f"test_{recipe.stem}"), recipe)
            self.assertIn(f"../sql/{recipe.name}", page)

    def test_origin_destination(self):
        self.assertEqual([homes for _, homes, _ in self.follow("origin_destination")], [10] * 5)
        self.assertAlmostEqual(value(self.db, "SELECT sum(distance) FROM origin_destination"),
                               sum(walk[2] for walk in self.walks), places=6)

    def test_nearest_facility(self):
        self.assertEqual([(*names, round(walk, 1)) for *names, walk in self.follow("nearest_facility")],
                         [(*names, round(walk, 1)) for *names, walk in self.nearest()])

    def test_track_length(self):
        fixes = self.db.execute("SELECT x, y FROM track ORDER BY seq").fetchall()
        self.assertGreater(value(self.db, "SELECT sum(NOT ehl_is_free(x, y)) FROM track"), 0)
        [(count, length)] = self.follow("track_length")
        self.assertEqual(count, len(fixes))
        self.assertGreater(length, value(self.db, "SELECT ehl_distance(?, ?, ?, ?)", *fixes[0], *fixes[-1]))
        self.assertLess(length, 1.5 * sum(map(math.dist, fixes, fixes[1:])))

    def test_snap_as_text(self):
        blocked = value(self.db, "SELECT sum(NOT ehl_is_free(x, y)) FROM track")
        self.assertEqual([is_free for *_, is_free in self.follow("snap_as_text")], [1] * blocked)

    def test_closures(self):
        rows = self.follow("closures")
        closed = "".join(f"{geom}\n" for geom, in self.db.execute("SELECT geom FROM closures LIMIT 2"))
        rebuilt = self.connect(harness.demo(self.folder / "rebuilt.db", "--walls",
                                            self.write("closed.wkt", closed)))
        expected = rebuilt.execute("SELECT round(ehl_distance(x, y, 470, 124), 1) FROM homes ORDER BY id")
        self.assertEqual([round(today, 1) for *_, today in rows], [walk for walk, in expected])
        self.assertEqual({today > usual for _, usual, today in rows}, {True, False})

    def test_service_area(self):
        rows = self.follow("service_area")
        self.assertEqual([homes for *_, homes in rows],
                         [sum(walk[1] == name and walk[2] <= 150 for walk in self.walks)
                          for name,
                          *_ in rows])
        self.assertTrue(all(10000 < area < math.pi * 150 ** 2 for _, area, _ in rows))

    def test_nearest_shore(self):
        rows = self.follow("nearest_shore")
        self.assertEqual((len(rows), {water for _, water, *_ in rows}), (10, {"Pond", "Fountain"}))
        for _, _, walk, path in rows:
            points = [tuple(map(float, point.split())) for point in path[11:-1].split(",")]
            self.assertAlmostEqual(sum(map(math.dist, points, points[1:])), walk, delta=0.051)

    def test_positions_along(self):
        rows = self.follow("positions_along")
        self.assertEqual([second for second, *_ in rows], list(range(0, 13 * 60, 10)))
        self.assertTrue(all(value(self.db, "SELECT ehl_is_free(?, ?)", x, y) for _, x, y in rows))

    def test_detour_ratio(self):
        worst = sorted(self.walks, key=lambda walk: -walk[2] / math.dist(walk[3:5], walk[5:]))
        self.assertEqual({row[:2] for row in self.follow("detour_ratio")}, {walk[:2] for walk in worst[:5]})

    def test_query_log(self):
        before = value(self.db, "SELECT build_id FROM ehl_index")
        logged = [walk[2] for walk in self.walks if walk[3] < 250 and walk[5] < 250]
        self.assertEqual([round(row[0], 1) for row in self.follow("query_log")],
                         [round(d, 1) for d in logged])
        self.assertEqual(value(self.db, "SELECT sum(weight) FROM workload"), 2 * len(logged))
        self.assertNotEqual(value(self.db, "SELECT build_id FROM ehl_index"), before)

    def test_qgis_layer(self):
        self.assertEqual(self.follow("qgis_layer"), [(10,)])
        layer = harness.run("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", self.folder / "routes.gpkg", "routes",
                            env=harness.tool_environment())
        lines = [feature["geometry"]["coordinates"] for feature in json.loads(layer.stdout)["features"]]
        self.assertEqual([round(sum(map(math.dist, line, line[1:])), 6) for line in lines],
                         [round(walk, 6) for *_, walk in self.nearest()])

    def test_the_manuals_examples_give_rows(self):
        for page in ["sql.md", "storage.md"]:
            text = (harness.ROOT / "docs" / page).read_text()
            examples = re.findall(r"^SELECT .*?;$", text, re.MULTILINE | re.DOTALL)
            self.assertTrue(examples)
            for example in examples:
                self.assertIsNotNone(value(self.db, example), example)
