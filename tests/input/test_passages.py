"""--walls, --passages, --rooms and --join on small maps with known answers, and broken holes."""
import math

from tests.support import harness


def box(x0, y0, x1, y1):
    return f"POLYGON(({x0} {y0},{x1} {y0},{x1} {y1},{x0} {y1},{x0} {y0}))\n"


FAR = box(24, 2, 26, 8)
FLOOR = box(0, 0, 8, 2) + box(0, 2, 4, 6) + box(4, 2, 8, 6)
DOORS = "LINESTRING(1 2,2 2)\nLINESTRING(6 2,7 2)\n"
ROOM_TO_ROOM = 4 + 2 * math.sqrt(10)
CANAL = box(0, 0, 100, 10) + box(100.0003, 0, 200, 10)


class Case(harness.TestCase):
    def make(self, text, *options, status=0, **files):
        """Builds the map with a file for each keyword, and returns what the tool said."""
        for name, content in files.items():
            options += f"--{name}", self.write(f"{name}.wkt", content)
        source = self.write("map.wkt", text)
        return harness.ehl("build", source, self.folder / "map.db", *options, status=status).stderr

    def distance(self, *ends):
        return harness.value(self.connect(self.folder / "map.db"), "SELECT ehl_distance(?, ?, ?, ?)", *ends)

    def assert_distance(self, ends, expected, slack=1e-9):
        got = self.distance(*ends)
        self.assertIsNotNone(got)
        self.assertAlmostEqual(got, expected, delta=slack * expected)


class Walls(Case):
    def test_a_fence_costs_nothing_but_the_way_round(self):
        self.make(FAR, walls="LINESTRING(4 2,4 5,4 8)")
        self.assert_distance((0, 5, 8, 5), 10)
        self.assert_distance((4, 0, 4, 10), 10)
        self.assert_distance((4, 5, 8, 5), 4)
        self.assert_distance((0, 5, 4, 5), 4)

    def test_walls_seal_where_they_meet_cross_or_touch_an_obstacle(self):
        self.make(harness.BLOCK, walls="LINESTRING(6 3,9 3.1)\nLINESTRING(8 0,8.3 9)\nLINESTRING(8.2 6,6 8)")
        self.assertIsNone(self.distance(7, 5, 0, 0))
        self.assert_distance((7, 5, 7, 4), 1)

    def test_an_outline_is_a_wall_and_walls_need_no_obstacles(self):
        self.make("POINT EMPTY", walls=harness.BLOCK)
        self.assert_distance((0, 5, 10, 5), 12)
        self.assert_distance((5, 3, 5, 7), 4)
        self.assertIsNone(self.distance(0, 5, 5, 5))

    def test_clearance_keeps_paths_off_walls_and_makes_obstacles_of_their_points(self):
        self.assertIn("skipped 1 point", self.make(FAR, walls="LINESTRING(4 2,4 8)\nPOINT(15 5)"))
        self.make(FAR, "--clearance", 1, walls="LINESTRING(4 2,4 8)\nPOINT(15 5)")
        self.assertIsNone(self.distance(0, 5, 4.9, 5))
        self.assertIsNone(self.distance(0, 5, 15.9, 5))
        self.assert_distance((0, 9.001, 8, 9.001), 8)

    def test_a_wall_that_stops_just_short_is_named_and_min_gap_closes_it(self):
        fence = "LINESTRING(4 0,4 5.999)"
        self.assertRegex(self.make(box(0, 0, 8, 6), "--walkable", walls=fence),
                         r"warning: .*stops 0.001 short .* \(4 5.9995\).* --min-gap 0.01")
        self.assertNotIn("warning", self.make(box(0, 0, 8, 6), "--walkable", "--min-gap", 0.01, walls=fence))
        self.assertIsNone(self.distance(1, 1, 7, 1))


class Doors(Case):
    def test_rooms_keep_their_walls(self):
        self.assertIn("opened 2 doors", self.make(FLOOR + DOORS, "--rooms"))
        self.assert_distance((3, 5, 5, 5), ROOM_TO_ROOM)

    def test_lines_open_their_stretch_while_points_are_widened(self):
        self.make(FLOOR + "LINESTRING(1 2,2 2)\nPOINT(6.5 2)", "--rooms", "--passage-width", 1)
        self.assert_distance((3, 5, 5, 5), ROOM_TO_ROOM)

    def test_points_with_no_width_are_reported(self):
        self.assertRegex(self.make(FLOOR + DOORS + "POINT(4 4)", "--rooms"),
                         r"warning: .*1 point.* \(4 4\); --passage-width")
        self.assert_distance((3, 5, 5, 5), ROOM_TO_ROOM)

    def test_a_door_drawn_past_a_partition_does_not_lead_into_the_next_room(self):
        self.make(FLOOR + "LINESTRING(3 2.03,4.02 2.01)", "--rooms")
        self.assert_distance((3.5, 1, 3.5, 5), 4)
        self.assertIsNone(self.distance(3, 5, 5, 5))

    def test_a_long_door_spares_the_wall_across_the_corridor(self):
        rooms = box(0, 0, 20, 1.5) + box(0, 1.5, 20, 6) + box(0, -4, 20, 0)
        self.make(rooms + "LINESTRING(1 1.5,19 1.5)", "--rooms")
        self.assert_distance((10, 1, 10, 5), 4)
        self.assertIsNone(self.distance(10, 1, 10, -2))

    def test_a_bent_door_leaves_no_post(self):
        self.make(FLOOR + "LINESTRING(1 2.02,1.5 2.06,2 2.02)", "--rooms", "--clearance", 0.3)
        self.assert_distance((1.5, 1, 1.5, 5), 4)

    def test_clearance_narrows_doors_but_min_gap_leaves_them(self):
        self.make(FLOOR + DOORS, "--rooms", "--clearance", 0.51)
        self.assertIsNone(self.distance(3, 5, 5, 5))
        self.make(FLOOR + DOORS, "--rooms", "--min-gap", 1.5)
        self.assert_distance((3, 5, 5, 5), ROOM_TO_ROOM)
        self.make(FLOOR + DOORS, "--rooms", "--min-gap", 1.5, "--clearance", 0.2)
        self.assert_distance((1.5, 1, 1.5, 5), 4)

    def test_join_leads_doors_through_thick_walls_and_opens_nothing_else(self):
        rooms = box(0, 0, 8, 2) + box(0, 2.6, 8, 6) + "LINESTRING(1 2,2 2)"
        self.make(rooms, "--rooms")
        self.assertIsNone(self.distance(1.5, 1, 1.5, 5))
        self.make(rooms, "--rooms", "--join", 0.7)
        self.assert_distance((6, 2, 6, 2.6), 8.6)

    def test_a_gate_in_a_fence_and_in_a_solid_wall(self):
        self.make(box(6, 0, 6.3, 10), walls="LINESTRING(4 0,4 10)",
                  passages="LINESTRING(4 4,4 6)\nLINESTRING(6 4,6 6)")
        self.assert_distance((0, 7, 10, 7), math.hypot(4, 1) + 2.3 + math.hypot(3.7, 1))


class Passages(Case):
    def test_a_polygon_is_free_whatever_else_says(self):
        self.make(harness.BLOCK, "--min-gap", 2, walls="LINESTRING(3.5 0,3.5 10)",
                  passages=box(3, 4.5, 7, 5.5))
        self.assert_distance((0, 5, 10, 5), 10)

    def test_a_wall_along_the_side_of_a_passage_stays(self):
        self.make(FAR, walls="LINESTRING(4 2,4 8)", passages=box(4, 0, 6, 10))
        self.assert_distance((0, 5, 8, 5), 10)

    def test_rivers_join_each_other_and_the_lake(self):
        rivers = "MULTILINESTRING((-300 50,0 50),(-100 250,-100 50.5),(100.5 0,100.5 100,300 100))"
        self.make(box(0, 0, 100, 100), "--walkable", "--passage-width", 2, passages=rivers)
        self.assert_distance((-300, 50, 80, 50), 380)
        self.assert_distance((-99, 250, 80, 51), 199 + 179)
        self.assert_distance((50, 99.5, 300, 99.5), 250)

    def test_passages_that_can_open_nothing_are_refused(self):
        for lines in "LINESTRING(3 5,7 5)", "POINT(5 5)", "LINESTRING(4 4,4 5)":
            self.assertIn("--passage-width", self.make(harness.BLOCK, passages=lines, status=1))

    def test_clearance_that_closes_the_passages_is_reported(self):
        said = self.make(harness.BLOCK, "--passage-width", 1, "--clearance", 0.5,
                         passages="LINESTRING(3 5,7 5)")
        self.assertRegex(said, "warning: .*--passage-width must be over 1")


class Joining(Case):
    def test_a_crack_is_named_and_joined(self):
        self.assertRegex(self.make(CANAL, "--walkable", "--quiet"),
                         r"warning: .*nearly meet at \(100.00015 \d+\).* 0.0003 apart; --join 0.001")
        self.assertNotIn("warning", self.make(CANAL, "--walkable", "--join", 0.001))
        self.assert_distance((10, 1, 190, 9), math.hypot(180, 8))

    def test_the_narrowest_place_is_the_one_named(self):
        east = "POLYGON((100.01 0,200 0,200 10,100.01 10,100.002 7))"
        said = self.make(box(0, 0, 100, 10) + east, "--walkable")
        self.assertIn("(100.001 7), where they are 0.002 apart", said)

    def test_close_obstacles_and_small_ponds_get_no_warning(self):
        self.assertNotIn("warning", self.make(CANAL))
        self.assertNotIn("warning", self.make(box(0, 0, 100, 100) + box(100.0001, 0, 101, 1), "--walkable"))

    def test_areas_that_meet_at_tips_are_joined(self):
        for gap in 0, 0.005:
            tips = f"POLYGON((0 -9,10 0,0 9))\nPOLYGON((20 -9,{10 + gap} 0,20 9))"
            self.assertIn("warning", self.make(tips, "--walkable"))
            self.make(tips, "--walkable", "--join", 0.01)
            self.assert_distance((1, 0, 19, 0), 18)

    def test_a_crooked_crack_leaves_nothing_for_clearance_to_grow(self):
        halves = "POLYGON((0 0,100 0,103 5,100 10,0 10))\n"
        halves += "POLYGON((100.001 0,200 0,200 10,100.001 10,103.001 5))"
        self.make(halves, "--walkable", "--join", 0.01, "--clearance", 2)
        self.assert_distance((10, 5, 190, 5), 180)

    def test_only_what_is_thinner_than_the_width_is_opened(self):
        self.make(box(4, 2, 4.5, 8) + box(14, 2, 15, 8), "--join", 1)
        self.assert_distance((0, 5, 10, 5), 10)
        self.assert_distance((10, 5, 19, 5), 11)

    def test_the_width_is_metres_in_lonlat(self):
        halves = box(20, 70, 20.01, 70.001) + box(20.0101, 70, 20.02, 70.001)  # 3.8 m apart
        for width, joined in (3.7, False), (3.9, True):
            self.make(halves, "--walkable", "--srid", 4326, "--join", width)
            self.assertEqual(self.distance(20.005, 70.0005, 20.015, 70.0005) is not None, joined)


class Holes(Case):
    SHELL, COURT = "(4 2,6 2,6 8,4 8,4 2)", "(4.5 4,5.5 4,5.5 6,4.5 6,4.5 4)"

    def test_no_hole_deletes_an_obstacle(self):
        shell, court = self.SHELL, self.COURT
        for rings in (f"(6 8,9 8,9 11,6 11,6 8),{shell}", f"(30 0,50 0,50 20,30 20,30 0),{shell}",
                      f"{court},{shell}", f"{shell},{shell}",
                      f"{shell},(4 2,6.01 2,6 8,4 8,4 2)", f"(0 0,1 1,0 0),{shell}",
                      f"{shell},(4 2,5.99 2,6 8,4 8,4 2)",
                      f"(5.5 7.5,5.5 30,-20 30,-20 7.5,5.5 7.5),{shell}",
                      f"{shell},(4 2,6 2,6 5,4 5,4 2),(4 5,6 5,6 8,4 8,4 5)",
                      f"(-9 -9,19 -9,19 19,-9 19,-9 -9),(-5 -5,15 -5,15 15,-5 15,-5 -5),{shell}"):
            with self.subTest(rings):
                self.assertIn("repaired 1 invalid polygon", self.make(f"POLYGON({rings})"))
                self.assert_distance((0, 5, 10, 5), 12, slack=1e-3)
                self.assertIsNone(self.distance(5, 3, 5, 3))

    def test_a_true_hole_stays_whatever_its_place_or_its_neighbours(self):
        shell, court = self.SHELL, self.COURT
        for rings in (f"{court},{shell}", f"{shell},{court},{court}", f"{shell},{shell},{court}",
                      f"{shell},{court},(4.6 4.1,5.6 4.1,5.6 6.1,4.6 6.1,4.6 4.1)",
                      f"{shell},(4.5 4,6.1 4,6.1 6,4.5 6,4.5 4)"):
            with self.subTest(rings):
                self.make(f"POLYGON({rings})")
                self.assert_distance((5, 4.5, 5, 5.5), 1)

    def test_an_island_filed_under_the_wrong_lake_stays_an_island(self):
        lakes = f"MULTIPOLYGON(((-5 -5,15 -5,15 15,-5 15,-5 -5)),((30 0,50 0,50 20,30 0),{self.SHELL}))"
        self.make(lakes, "--walkable")
        self.assert_distance((0, 5, 10, 5), 12)
