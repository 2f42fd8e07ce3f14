"""`make demo`, and which targets install packages. apt-get and dpkg-query are stood in for by scripts."""
import os

from tests.support import harness

# Answers `dpkg-query -W -f FORMAT NAME...` as if every package but $LACKING were installed.
DPKG_QUERY = '#!/bin/sh\nshift 3\nfor name; do [ $name = "$LACKING" ] || echo installed $name; done\n'
APT_GET = '#!/bin/sh\necho "$*" >> "$0.log"\necho chatter\nexit $APT_STATUS\n'
SUDO = '#!/bin/sh\nexec "$@"\n'


class Make(harness.TestCase):
    def make(self, *arguments, lacking="sqlite3", apt_status=0):
        for name, script in (("dpkg-query", DPKG_QUERY), ("apt-get", APT_GET), ("sudo", SUDO)):
            self.write(name, script).chmod(0o755)
        environment = {**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}", "LACKING": lacking,
                       "APT_STATUS": str(apt_status)}
        self.write("apt-get.log", "")
        return harness.run("make", "--no-print-directory", "-C", harness.ROOT, *arguments, env=environment,
                           status=2 if apt_status else 0)

    def apt_calls(self):
        return (self.folder / "apt-get.log").read_text()

    def test_the_demo_prints_an_answer_and_the_next_command_and_little_else(self):
        done = self.make("demo")
        self.assertRegex(done.stdout, r"distance = \d+\.\d+\n +path = LINESTRING ?\(56 300, .*, 470 124\)")
        self.assertLess(len((done.stdout + done.stderr).splitlines()), 10)
        suggested = harness.run("sh", "-c", done.stdout.splitlines()[-1], cwd=harness.ROOT).stdout
        self.assertRegex(suggested, r"^West Court\|\d+\.0\n")

    def test_demo_and_test_install_what_is_missing_and_say_so_first(self):
        for target in (["demo"], ["test", "T=tools/test_print"]):
            self.assertRegex(self.make(*target).stderr, r"^Installing missing packages.*: sqlite3\n$")
            self.assertRegex(self.apt_calls(), r"^update\ninstall .* sqlite3\n$")

    def test_apt_is_heard_when_it_fails(self):
        self.assertIn("chatter", self.make("demo", apt_status=100).stderr)

    def test_nothing_is_installed_when_nothing_is_missing(self):
        self.make("demo", lacking="")
        self.assertEqual(self.apt_calls(), "")

    def test_plain_make_installs_nothing(self):
        self.make(lacking="libsqlite3-dev")
        self.assertEqual(self.apt_calls(), "")
