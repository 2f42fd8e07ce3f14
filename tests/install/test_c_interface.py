"""The example of docs/c.md, and linking the builder in, against the installed header and libraries."""
import os
import re

from tests.install import support
from tests.support import harness

PAGE = (harness.ROOT / "docs/c.md").read_text()

BUILDING = r"""
#include <ehl.h>
#include <stdio.h>

int main(void) {
    sqlite3 *db;
    EhlHandle *index;
    double distance;
    ehl_use_builder(ehl_builder());
    return sqlite3_open(":memory:", &db) || sqlite3_ehl_init(db, NULL, NULL) ||
           sqlite3_exec(db, "SELECT ehl_build('a', 'SELECT ''POLYGON((4 2,6 2,6 8,4 8))''')", 0, 0, 0) ||
           ehl_open(db, "a", &index) || ehl_distance(index, 0, 5, 10, 5, &distance) ||
           printf("%g\n", distance) < 0;
}
"""


def block(language):
    return re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


class CInterface(support.Outside):
    def shell(self, script):
        prefix = self.install()
        done = harness.run("sh", "-ec", script, cwd=self.folder,
                           env={**os.environ, "PATH": f"{prefix}/bin:{os.environ['PATH']}",
                                "CPATH": f"{prefix}/include", "LIBRARY_PATH": f"{prefix}/lib"})
        self.assertEqual(done.stderr, "")
        return done.stdout

    def test_the_example_prints_what_the_page_says(self):
        self.write("example.c", block("c"))
        self.assertEqual(self.shell(block("sh")), block("text"))

    def test_the_builder_can_be_linked_in(self):
        self.write("app.c", BUILDING)
        libraries = re.search(r"`(-lehl -lehl_builder.*?)`", PAGE)[1]
        self.assertEqual(self.shell(f"cc app.c -o app {libraries} && ./app"), "12\n")
