"""Maps and database snapshots for the tests of the tool."""
import contextlib
import sqlite3

# The way round harness.BLOCK from (0, 5) to (10, 5) is 12 long. This one is taller.
TALL_BLOCK = "POLYGON((4 -11.5, 6 -11.5, 6 21.5, 4 21.5, 4 -11.5))\n"
TALL_DISTANCE = 2 + 2 * (4 ** 2 + 16.5 ** 2) ** 0.5
ACROSS = "SELECT ehl_distance(0, 5, 10, 5)"


def pillars(side):
    """WKT for side x side slanted pillars, ten apart."""
    return "".join(f"POLYGON(({x} {y + 1}, {x + 4} {y}, {x + 5} {y + 3}, {x + 1} {y + 4}, {x} {y + 1}))\n"
                   for x in range(0, 10 * side, 10) for y in range(x % 3, 10 * side, 10))


def execute(database, script):
    with contextlib.closing(sqlite3.connect(database)) as connection:
        connection.executescript(script)


def rows(database, sql):
    with contextlib.closing(sqlite3.connect(database)) as connection:
        return connection.execute(sql).fetchall()


def contents(database):
    """Every table's definition and rows, once SQLite has found the file sound."""
    with contextlib.closing(sqlite3.connect(database)) as connection:
        verdict = connection.execute("PRAGMA integrity_check").fetchall()
        assert verdict == [("ok",)], verdict
        return list(connection.iterdump())


def add_user_table(database, journal_mode="delete"):
    execute(database, f"""PRAGMA journal_mode = {journal_mode};
                          CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT);
                          INSERT INTO notes VALUES (3, 'mine'), (7, hex(zeroblob(5000)));""")
