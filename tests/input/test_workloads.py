"""Finding a workload. The forms of its text are in test_trips.c."""
from tests.input.samples import RING, InputCase, wkt
from tests.support import harness


class Workloads(InputCase):
    def setUp(self):
        super().setUp()
        self.source = self.write("a.wkt", wkt(RING))

    def build_id(self, *options):
        self.index(self.source, "--cell-size", 0.25, "--budget", "60%", *options)
        return harness.info(self.database)[0]["build_id"]

    def test_every_source_gives_the_same_index(self):
        plain = self.build_id()
        expected = self.build_id("--workload", self.write("a.csv", "4,2,6,8\n4,3,6,3\n"))
        self.assertNotEqual(expected, plain)
        tables = """CREATE TABLE "my ""trips"(id, y2 TEXT, x2, y1, x1);
                    INSERT INTO "my ""trips" VALUES (1, 8, 6.0, 2, 4), (2, 3, 6, 3, 4);
                    CREATE VIEW unnamed(a, b, c, d) AS SELECT x1, y1, x2, y2 FROM "my ""trips";"""
        for database in self.database, self.folder / "log.db":
            self.connect(database).executescript(tables)
        for source in (self.write("b.csv", "Y1;X1;X2;Y2\r\n2;4,0;6;8\r\n3;4;6;3\r\n".encode("utf-16")),
                       self.write("a.scen", "version 1\n0 a.map 9 9 4 2 6 8 7\n0 a.map 9 9 4 3 6 3 4\n"),
                       'my "trips', "unnamed", f"{self.folder}/log.db:unnamed"):
            with self.subTest(source):
                self.assertEqual(self.build_id("--workload", source), expected)

    def test_mistakes_name_the_source(self):
        log = self.folder / "log.db"
        self.connect(log).executescript("""CREATE TABLE t AS SELECT 1 x1, 2 y1, NULL x2, 4 y2;
                                           CREATE TABLE v AS SELECT 1 x1, 2 y1, '1,000' x2, 4 y2""")
        for source, saying in ((self.write("a.csv", "1,2,3,4\n1,2,x,4"), "a.csv: line 2: x2"),
                               (self.write("b.csv", "x1,y1,x2,y2\n"), "no rows"), (log, "FILE:TABLE"),
                               (f"{log}:t", "row 1: x2 is missing"), (f"{log}:u", "no such table"),
                               (f"{log}:v", "row 1: 1,000 is ambiguous"),
                               ("absent.csv", "absent.csv: no such file or table")):
            self.assert_refused(self.source, "--workload", source, saying=saying)
