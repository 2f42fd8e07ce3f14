"""What the end-to-end tests share: the built tool and extension, and a scratch folder for each test."""
import json
import os
import pathlib
import re
import sqlite3
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("EHL_BUILD", "build")
TOOL = BUILD / "bin/ehl"
EXTENSION = BUILD / os.environ.get("EHL_EXTENSION", "lib/ehl.so")
SANITIZED = os.environ.get("EHL_VARIANT", "release") != "release"

# From (0, 5) to (10, 5), the way round this obstacle is 5 + 2 + 5 long.
BLOCK = "POLYGON((4 2, 6 2, 6 8, 4 8, 4 2))\n"


def tool_environment(**extra):
    """For our own programs, which bring their sanitizer with them and, unlike Python, must not leak."""
    environment = {name: text for name, text in os.environ.items() if name != "LD_PRELOAD"}
    # A test may preload a library of its own, ahead of the sanitizer's.
    sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=1:verify_asan_link_order=0"
    return {**environment, "ASAN_OPTIONS": sanitizer, **extra}


def run(*command, status=0, **options):
    """Runs a command and returns its CompletedProcess, with text output. `status=None` accepts any."""
    words = [str(word) for word in command]
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    done = subprocess.run(words, capture_output=True, encoding="utf-8", errors="replace", **options)
    if status is not None and done.returncode != status:
        raise AssertionError(f"{words} exited {done.returncode}, not {status}:\n{done.stdout}{done.stderr}")
    return done


def ehl(*arguments, status=0, env=None, **options):
    """Runs the tool. `env` adds to the environment."""
    return run(TOOL, *arguments, status=status, env=tool_environment(**(env or {})), **options)


def info(database, *arguments):
    """What `ehl info --json` says: a list with one dict for each index."""
    return json.loads(ehl("info", database, "--json", *arguments).stdout)


def public_functions():
    """The names that ehl.h offers, sorted."""
    return sorted(re.findall(r"^EHL_API [^(]*?(\w+)\(", (ROOT / "ext/ehl.h").read_text(), re.MULTILINE))


def demo(database, *options):
    """Makes the demo's database at the given path, and returns the path."""
    run(ROOT / "tools/demo/create", TOOL, database, *options, env=tool_environment())
    return database


def shell(database, *commands, status=0, **options):
    """Runs SQL and dot commands in the sqlite3 shell, with the extension loaded."""
    return run("sqlite3", "-batch", "-bail", "-init", os.devnull, database, f".load {EXTENSION}", *commands,
               status=status, **options)


def connect(database, **options):
    """A connection in autocommit, with the extension loaded. The caller closes it."""
    connection = sqlite3.connect(database, isolation_level=None, **options)
    connection.enable_load_extension(True)
    connection.load_extension(str(EXTENSION))
    return connection


def value(connection, sql, *parameters):
    """The first column of a query's first row."""
    return connection.execute(sql, parameters).fetchall()[0][0]


class TestCase(unittest.TestCase):
    """Gives each test an empty `self.folder`, and clears up after it."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="ehl-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)

    def write(self, name, content):
        """Saves text or bytes in the folder, and returns the path."""
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def build(self, content=BLOCK, *options, source="map.wkt", database="map.db"):
        """Saves `content` as `source` and indexes it. Returns the database's path."""
        ehl("build", self.write(source, content), self.folder / database, *options)
        return self.folder / database

    def connect(self, database, **options):
        connection = connect(database, **options)
        self.addCleanup(connection.close)
        return connection
