"""A connection with the extension loaded, for timing SQL. It lives in a process of its own, because a build's
peak memory would otherwise be counted from that of the indexes which this process had read."""
import csv
import functools
import sqlite3
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any


@functools.cache
def connect(extension: Path, database: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(database, isolation_level=None, uri=True)
    connection.enable_load_extension(True)
    connection.load_extension(str(extension))
    return connection


def execute(files: tuple[Path, Path], sql: str, parameters: tuple[object, ...]) -> tuple[float, list[Any]]:
    connection = connect(*files)
    start = time.perf_counter()
    rows = connection.execute(sql, parameters).fetchall()
    return time.perf_counter() - start, rows


def import_trips(files: tuple[Path, Path], trips: Path) -> None:
    connection = connect(*files)
    connection.execute("CREATE TEMP TABLE trips(x1 REAL, y1 REAL, x2 REAL, y2 REAL)")
    with trips.open() as file:
        rows = [[float(cell) for cell in row[:4]] for row in list(csv.reader(file))[1:]]
    connection.executemany("INSERT INTO temp.trips VALUES (?, ?, ?, ?)", rows)


class Session:
    """The queries of the CSV file `trips` are its table trips(x1, y1, x2, y2). Use it in `with`."""

    def __init__(self, extension: Path, database: Path, trips: Path) -> None:
        self.files = (extension, database)
        self.worker = ProcessPoolExecutor(1)
        self.worker.submit(import_trips, self.files, trips).result()

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *_: object) -> None:
        self.worker.shutdown()

    def rows(self, sql: str, *parameters: object) -> list[Any]:
        return self.worker.submit(execute, self.files, sql, parameters).result()[1]

    def seconds(self, sql: str, *parameters: object) -> float:
        """The fastest of three runs."""
        return min(self.worker.submit(execute, self.files, sql, parameters).result()[0] for _ in range(3))
