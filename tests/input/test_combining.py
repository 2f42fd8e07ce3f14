"""Several inputs as one map, and closed lines as outlines."""
from tests.input.samples import (ALONG_HOUSE, ENDS, HOUSE, METRES, RING, InputCase, box, collection, feature,
                                 line,
                                 polygon, wkt)
from tests.support import harness


def lines(*chains):
    return "\n".join("LINESTRING(" + ",".join(f"{x!r} {y!r}" for x, y in chain) + ")" for chain in chains)


class Several(InputCase):
    def test_the_index_does_not_depend_on_how_the_map_is_split(self):
        shapes = [wkt(RING), wkt(box(5, 7, 9, 9)), wkt(box(24, 2, 26, 8))]
        self.index(self.write("all.wkt", "\n".join(shapes)))
        whole = harness.info(self.database)[0]
        notes = self.index(self.write("a.wkt", shapes[2]), self.table(*shapes), self.write("none.wkt", ""))
        self.assertIn("none.wkt: there are no polygons", notes)
        split = harness.info(self.database)[0]
        self.assertEqual(split["build_id"], whole["build_id"])
        self.assertEqual(split["options"]["input"], ["a.wkt", "plain.db", "none.wkt"])

    def test_they_take_the_system_of_the_first_that_has_one(self):
        shed = self.write("shed.geojson", collection(feature(polygon(box(6.15, 46.2, 6.151, 46.201)))))
        house = self.convert(collection(feature(polygon(HOUSE))), "house.gpkg", "-t_srs", "EPSG:2056")
        self.assertIn("house.gpkg: reprojecting", self.index(shed, house))
        self.assertEqual((self.srid(), self.ask("ehl_is_free", 6.1405, 46.2005)), (4326, 0))
        self.assertIn("shed.geojson: reprojecting", self.index(house, shed))
        self.assertEqual(self.srid(), 2056)
        self.assertIn("share that of", self.index(self.write("house.wkt", wkt(HOUSE)), shed))
        self.assertAlmostEqual(self.ask("ehl_distance", *ALONG_HOUSE), METRES, places=2)
        self.assertIn("could be degrees", self.index(house, "--walls", self.folder / "house.wkt"))

    def test_walls_may_be_given_more_than_once(self):
        walls = [self.write(f"{x}.wkt", lines([(x, 2), (x, 8)])) for x in (4, 6)]
        self.index(self.write("a.wkt", wkt(box(24, 2, 26, 8))), "--walls", walls[0], "--walls", walls[1])
        self.assertAlmostEqual(self.ask("ehl_distance", *ENDS), 12, places=5)

    def test_options_that_cannot_go_together(self):
        source = self.write("a.wkt", wkt(RING))
        self.assert_refused(source, "--passage-width", 1, saying="needs --passages or --rooms")
        for option in ("--merge", "cost"), ("--cell-size", 1), ("--budget", "50%"), ("--alpha", 0.2):
            self.assert_refused(source, "--tier", "search", *option,
                                saying=f"{option[0]}.* --tier search has none")


class Outlines(InputCase):
    def test_one_inside_another_is_a_hole(self):
        rings = [box(-size, -size, size, size) for size in (4, 8, 2, 6)]
        self.index(self.write("a.wkt", lines(*rings, rings[1][::-1])))
        self.assertEqual([self.ask("ehl_is_free", x, 0) for x in (9, 7, 5, 3, 1)], [1, 0, 1, 0, 1])

    def test_a_hole_may_share_walls_and_neighbours_may_overlap(self):
        self.index(self.write("a.wkt", lines(box(0, 0, 10, 10), box(0, 0, 2, 9), box(8, 4, 11, 6))),
                   "--walkable")
        self.assertEqual([self.ask("ehl_is_free", x, 5) for x in (1, 5, 9, 10.5)], [0, 1, 1, 1])

    def test_lines_may_close_end_to_end(self):
        pieces = [RING[0:2], RING[1:3][::-1], [RING[2], RING[3], (4, 2 + 1e-15)], [(1, -9), (1, 9)]]
        self.assertIn("left out 1 line", self.assert_detour(self.write("a.wkt", lines(*pieces))))

    def test_a_drawing_of_a_hall(self):
        rings = collection(*(feature(line(*ring)) for ring in (box(-5, -5, 15, 15), RING)))
        source = self.convert(rings, "hall.dxf")
        self.assert_detour(source, "--walkable")
        self.index(source, "--walkable", "--clearance", 0.5)
        self.assertEqual([self.ask("ehl_is_free", x, 5) for x in (-4.6, 0, 3.6, 5)], [0, 1, 0, 0])

    def test_with_a_clearance_a_closed_line_is_a_fence(self):
        self.index(self.write("a.wkt", lines(RING)), "--clearance", 0.1)
        self.assertEqual(self.ask("ehl_status", 0, 5, 5, 5), "unreachable")
