"""--clearance, --min-gap and lon/lat walls, as queries meet them."""
import random

from tests.input.samples import InputCase, box, wkt


class Options(InputCase):
    def test_min_gap_passes_what_a_disc_of_that_width_passes(self):
        room, outcomes = self.write("room.wkt", wkt(box(0, -6, 8, 12))), set()
        for seed in range(6):
            rng = random.Random(seed)
            corners = [[(x + rng.uniform(-2, 2), rng.uniform(1, 5)) for _ in range(4)] for x in (1, 4, 7)]
            source, width = self.write("a.wkt", "\n".join(map(wkt, corners))), rng.uniform(0.3, 2)
            passes = []
            for option in ("--clearance", width / 2), ("--min-gap", width), ("--clearance", width / 2.4):
                self.index(source, "--boundary", room, *option)
                passes.append(self.ask("ehl_status", 4, -3, 4, 9) == "ok")
            self.assertEqual(passes, sorted(passes), seed)
            outcomes.add(passes[1])
        self.assertEqual(outcomes, {False, True})

    def test_a_point_on_a_lonlat_wall_is_free_and_one_behind_it_is_not(self):
        for size in 0.0005, 0.02, 1:
            self.index(self.write("a.wkt", wkt(box(24, 60, 24 + size, 60 + size))), "--srid", 4326)
            for share in 0, 0.137, 0.5:
                self.assertEqual([self.ask("ehl_is_free", 24 + share * size, lat) for lat in (60, 60 + size)],
                                 [1, 1])
            self.assertEqual(self.ask("ehl_is_free", 24 + size / 2, 60.00002), 0)

    def test_bends_are_the_inputs_own_vertices_across_the_antimeridian(self):
        self.index(self.write("a.wkt", wkt(box(179.999, -17, -179.999, -16.99))), "--srid", 4326)
        self.assertEqual(self.ask("ehl_path_wkt", 179.99, -16.999, -179.99, -16.999),
                         "LINESTRING(179.99 -16.999, 179.999 -17, -179.999 -17, -179.99 -16.999)")
