"""Past a limit comes a refusal that names it, also when memory is short."""
import resource

from tests.input.samples import RING, InputCase, collected, wkb
from tests.support import harness

CAP = 400 << 20


def cap_memory():
    """The sanitizers reserve terabytes of address space, and so cannot run under a cap."""
    if not harness.SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))


class Limits(InputCase):
    def assert_limit(self, source, saying, *options):
        done = harness.ehl("build", source, self.folder / "no.db", *options, status=1, preexec_fn=cap_memory)
        self.assertRegex(done.stderr, saying)

    def test_vertices(self):
        self.assert_limit(self.write("a.wkt", "POLYGON((" + "0 0,1 1," * 5000001 + "0 0))"),
                          "limit of 10000000 vertices")

    def test_coordinates(self):
        self.assert_limit(self.write("a.wkt", "POLYGON((0 0,1e300 0,1 1))"), r"line 1: .*limit of 1e\+15")
        self.assert_limit(self.write("a.wkt", "POLYGON((0 0,1e-40 0,0 1e-40))"), "limit of 1e-30")
        self.assert_limit(self.write("a.wkt", "POLYGON((0 0,1e9 0,1 1))"), "lost in the rounding",
                          "--clearance", "1e-9")

    def test_nesting(self):
        depth = 100000
        self.assert_limit(self.write("a.wkt", "GEOMETRYCOLLECTION(" * depth + ")" * depth), "limit of 64")
        self.assert_limit(self.write("a.geojson", '{"features":' + "[" * depth), "limit of 64")
        self.assert_limit(self.table(collected(b"") * depth + wkb(RING)), "limit of 64")

    def test_grid_size(self):
        for height, width in (100000, 100000), (1, 10**30):
            self.assert_limit(self.write("a.map", f"type octile\nheight {height}\nwidth {width}\nmap\n"),
                              "limit of 100000000 squares")

    def test_file_size(self):
        with open(self.folder / "a.wkt", "wb") as sparse:
            sparse.truncate(3 << 30)
        self.assert_limit(self.folder / "a.wkt", "limit of 2 GiB")

    def test_a_gap_width_that_spans_the_map(self):
        posts = "\n".join(f"POLYGON(({x} 0,{x}.5 0,{x} 1))" for x in range(1000))
        self.assert_limit(self.write("a.wkt", posts), "--min-gap spans", "--min-gap", 1000)
