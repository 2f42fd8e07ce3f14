"""`make demo`, and which targets install packages. apt-get and dpkg-query are stood in for by scripts."""
import os

from tests.install import support
from tests.support import harness

# Answers `dpkg-query -W -f FORMAT NAME...` as if every package but $LACKING were installed.
DPKG_QUERY = '#!/bin/sh\nshift 3\nfor name; do [ $name = "$LACKING" ] || echo installed $name; done\n'
APT_GET = '#!/bin/sh\necho "apt-get $*" >&2\n'
SUDO = '#!/bin/sh\nexec "$@"\n'


class Make(harness.TestCase):
    def make(self, *arguments, lacking="sqlite3"):
        for name, script in (("dpkg-query", DPKG_QUERY), ("apt-get", APT_GET), ("sudo", SUDO)):
            self.write(name, script).chmod(0o755)
        environment = {**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}", "LACKING": lacking}
        return harness.run("make", "-C", harness.ROOT, *arguments, env=environment)

    def test_the_demo_prints_a_distance_and_a_path(self):
        self.assertRegex(support.make("demo"),
                         r"distance = \d+\.\d+\n +path = LINESTRING ?\(56 300, .*, 470 124\)")

    def test_demo_and_test_install_what_is_missing_and_say_so_first(self):
        for target in (["demo"], ["test", "T=tools/test_print"]):
            self.assertRegex(self.make(*target).stderr,
                             r"^Installing missing packages.*: sqlite3\n"
                             r"apt-get update.*\napt-get install .* sqlite3\n")

    def test_nothing_is_installed_when_nothing_is_missing(self):
        self.assertNotIn("apt-get", self.make("demo", lacking="").stderr)

    def test_plain_make_installs_nothing(self):
        self.assertNotIn("apt-get", self.make(lacking="libsqlite3-dev").stderr)
