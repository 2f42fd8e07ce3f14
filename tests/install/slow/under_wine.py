"""Runs test modules in a Windows Python. The tool exists only for Linux, so each command of theirs goes to
the process that started this one, as a line of JSON on stdout, and its outcome comes back on stdin.
The first argument is a scratch folder on drive Z:."""
import json
import subprocess
import sys
import tempfile
import threading
import unittest

from tests.support import harness

one_at_a_time = threading.Lock()
run_on_windows = subprocess.run


def on_linux(word):
    """Wine's drive Z: is the root."""
    return word[2:].replace("\\", "/") if word.startswith("Z:\\") else word


def run(words, **options):
    if ".load mod_spatialite" in words:
        raise unittest.SkipTest("this Windows has no SpatiaLite")
    if words[0] == "sqlite3":
        return run_on_windows([word.replace("\\", "/") for word in words], **options)
    with one_at_a_time:
        print(json.dumps([[on_linux(word) for word in words], options.get("input", "")]), flush=True)
        return subprocess.CompletedProcess(words, *json.loads(sys.stdin.readline()))


if __name__ == "__main__":
    harness.subprocess.run = run
    tempfile.tempdir = sys.argv.pop(1)
    unittest.main(module=None)
