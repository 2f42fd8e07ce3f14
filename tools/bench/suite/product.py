"""Runs the tool and the sqlite3 shell. Indexes stay out of this process, whose own memory a child's peak
would otherwise start from."""
import json
import os
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any


class Failure(Exception):
    """A command failed, or an input is of no use."""


class Refused(Failure):
    """The budget is below the smallest that can be met. The message names that."""


@dataclass(frozen=True)
class Finished:
    output: str
    seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Index:
    path: Path
    build_seconds: float
    peak_bytes: int
    memory_bytes: int
    corners: int
    tier: str


def run(*command: object, script: str = "") -> Finished:
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+") as output, \
            tempfile.TemporaryFile("w+", errors="replace") as messages:
        given.write(script)
        given.seek(0)
        start = time.perf_counter()
        child = subprocess.Popen(words, stdin=given, stdout=output, stderr=messages)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        messages.seek(0)
        if child.returncode:
            message = messages.read().strip()
            kind = Refused if child.returncode == 1 and re.search("budget.*smallest", message) else Failure
            raise kind(f"{' '.join(words)} exited {child.returncode}: {message}")
        return Finished(output.read(), seconds, usage.ru_maxrss * 1024)


def quoted(path: Path) -> str:
    """As an argument of one of the shell's dot commands."""
    return '"' + str(path).replace("\\", "\\\\").replace('"', '\\"') + '"'


class Product:
    def __init__(self, build: Path) -> None:
        self.tool = build / "bin/ehl"
        self.extension = build / "lib/ehl.so"

    def build(self, source: Path, database: Path, *options: object) -> Index:
        done = run(self.tool, "build", source, database, "--quiet", *options)
        info = json.loads(run(self.tool, "info", database, "--json").output)[0]
        return Index(database, done.seconds, done.peak_bytes, info["memory_bytes"], info["corners"],
                     info["tier"])

    def bench(self, index: Index, *options: object) -> Any:
        return json.loads(run(self.tool, "bench", index.path, "--json", *options).output)

    def write_queries(self, index: Index, file: Path, *options: object) -> Path:
        run(self.tool, "bench", index.path, "--write-workload", file, *options)
        return file

    def shell(self, index: Index, *lines: str) -> Finished:
        script = "\n".join([f".load {quoted(self.extension)}", *lines, ""])
        return run("sqlite3", "-batch", "-bail", "-init", os.devnull, index.path, script=script)
