"""Raster masks, and robots' maps."""
import math
import random

from tests.input.samples import InputCase, box, wkt
from tests.support import harness

ROOM = [[254] * 5, [254, 254, 0, 254, 254], [254, 254, 205, 254, 254]]
AROUND, LENGTH = (-0.75, 2.25, 1.25, 2.25), 0.5 + math.sqrt(4.5)
KEYS = {"image": "room.pgm", "resolution": 0.5, "origin": "[-1.0, 2.0, 0.0]", "negate": 0,
        "occupied_thresh": 0.65,
        "free_thresh": 0.196}


def ascii_grid(rows, west=0, south=0, size=2):
    lines = [f"ncols {len(rows[0])}", f"nrows {len(rows)}", f"xllcorner {west}", f"yllcorner {south}",
             f"cellsize {size}", "NODATA_value -9"]
    return "\n".join(lines + [" ".join(map(str, row)) for row in rows]) + "\n"


def pgm(rows):
    return b"P5\n# saved by a robot\n%d %d\n255\n" % (len(rows[0]), len(rows)) + bytes(sum(rows, []))


class Masks(InputCase):
    def test_formats_and_no_data(self):
        text = self.write("a.asc", ascii_grid([[0, 0, -9, 0, 0], *[[0, 0, 0.5, 0, 0]] * 3, [0, 0, -9, 0, 0]]))
        self.assert_detour(text)
        harness.run("gdal_translate", text, self.folder / "a.nc")
        self.assert_detour(self.folder / "a.nc")
        for name in "a.tif", "a.img":
            harness.run("gdal_translate", "-a_srs", "EPSG:2056", text, self.folder / name)
            self.assert_detour(self.folder / name)
            self.assertEqual(self.srid(), 2056)
        whole = (self.folder / "a.tif").read_bytes()
        self.assert_refused(self.write("a.tif", whole[:-20]), saying="a.tif: row 1: .*cut short")

    def test_the_polygons_are_the_cells(self):
        rng = random.Random(1)
        for density in 0.3, 0.5, 0.7:
            rows = [[int(rng.random() < density) for _ in range(24)] for _ in range(16)]
            self.assertNotIn("repaired", self.index(self.write("a.asc", ascii_grid(rows, size=1))))
            connection = self.connect(self.database)
            blocked = [[1 - harness.value(connection, "SELECT ehl_is_free(?, ?)", x + 0.5, 15.5 - y)
                        for x in range(24)] for y in range(16)]
            self.assertEqual(blocked, rows)

    def test_bands(self):
        bands = [self.write(f"{n}.asc", ascii_grid([[2 - n, 0, n - 1, 0]]))
                 for n in (1, 2)]
        harness.run("gdalbuildvrt", "-separate", self.folder / "a.vrt", *bands)
        harness.run("gdal_translate", self.folder / "a.vrt", self.folder / "a.tif")
        for ending, free in ("", [0, 1, 0]), (":2", [1, 1, 0]):
            self.index(f"{self.folder}/a.tif{ending}")
            self.assertEqual([self.ask("ehl_is_free", x, 1) for x in (1, 3, 5)], free)


class Robots(InputCase):
    def robot_map(self, **changes):
        lines = [f"{key}: {value}" for key, value in {**KEYS, **changes}.items() if value is not None]
        return self.write("room.yaml", "\n".join(lines) + "\n")

    def assert_around(self, source):
        notes = self.index(source)
        self.assertAlmostEqual(self.ask("ehl_distance", *AROUND), LENGTH)
        self.assertEqual(self.ask("ehl_is_free", -1.1, 2.25), 0)
        return notes

    def setUp(self):
        super().setUp()
        self.write("room.pgm", pgm(ROOM))

    def test_images(self):
        self.write("plain.pgm", "P2 5 3 255\n" + "\n".join(" ".join(map(str, row)) for row in ROOM))
        for name, options in ("grey.png", ()), ("colour.png", ("-b", 1) * 3), ("a.bmp", ()):
            harness.run("gdal_translate", *options, self.folder / "room.pgm", self.folder / name)
        for name in "room.pgm", "plain.pgm", "grey.png", "colour.png", "a.bmp", self.folder / "room.pgm":
            with self.subTest(name):
                self.assert_around(self.robot_map(image=name))
        self.assertIn("so reading", self.assert_around(self.robot_map(image=self.folder / "gone/room.pgm")))

    def test_spellings(self):
        self.assert_around(self.robot_map(image='"room.pgm"  # the first run', origin="\n- -1\n- 2  # y\n- 0",
                                          negate="false", resolution="5e-1 # metres", mode="scale"))
        self.assert_around(self.robot_map(origin="[-1,\n  2, 0]"))

    def test_negate_and_raw(self):
        self.write("room.pgm", pgm([[255 - value for value in row] for row in ROOM]))
        self.assert_around(self.robot_map(negate=1))
        self.write("room.pgm", pgm([[{254: 0, 0: 100, 205: 255}[value] for value in row] for row in ROOM]))
        self.assert_around(self.robot_map(mode="raw"))

    def test_a_threshold_that_frees_unknown_cells_gets_a_warning(self):
        self.assertIn("1 cell of the grey", self.index(self.robot_map(free_thresh=0.25)))
        self.assertEqual(self.ask("ehl_distance", *AROUND), 2)

    def test_yaw_turns_the_map_about_its_origin(self):
        self.index(self.robot_map(origin=f"[10, 20, {math.pi / 2}]"))
        self.assertAlmostEqual(self.ask("ehl_distance", 9.75, 20.25, 9.75, 22.25), LENGTH)

    def test_other_inputs_are_obstacles_in_it(self):
        self.index(self.robot_map(), self.write("crate.wkt", wkt(box(0, 2.9, 0.5, 3.25))))
        self.assertAlmostEqual(self.ask("ehl_distance", *AROUND), 3)

    def test_mistakes_are_named(self):
        for changes, saying in (({"resolution": "0,5"}, "line 2: resolution must be"),
                                ({"origin": "[-1,0, 2,0, 0]"}, "line 3: origin must be"),
                                ({"free_thresh": None}, 'needs "free_thresh:"'),
                                ({"mode": "x"}, "mode must be"),
                                ({"image": "none.pgm"}, "none.pgm: No such file")):
            self.assert_refused(self.robot_map(**changes), saying=saying)
        self.write("room.pgm", pgm(ROOM)[:-1])
        self.assert_refused(self.robot_map(), saying="room.pgm: .*cut short in row 3")
