"""Questions beyond two points: going round added obstacles, polygons as targets, and reach."""
import math
import struct

from case import Case
from generated import ring_text
from growth import only_layer
from session import Session
from table import Cells, cells

SIDES = 10
ADDED_POLYGONS = (3, 10, 100, 1000)
# Of each of the fewest polygons, as a share of the map's size. More polygons share the same area.
RADIUS = 0.01
# Of a SpatiaLite POINT, and of the x and y in it.
BYTE_ORDER_AT, COORDINATES_AT = 1, 43

ORDINARY = "ehl_distance(x1, y1, x2, y2)"
AVOIDING = "ehl_distance(ehl_avoiding(?1), x1, y1, x2, y2)"
ONE_ROW = "SELECT ehl_is_free(ehl_avoiding(?), x1, y1) FROM trips LIMIT 1"
SAME_PATH = "ehl_path(ehl_avoiding(?1), x1, y1, x2, y2) = ehl_path(x1, y1, x2, y2)"


def closure(session: Session, count: int) -> str:
    """WKT of up to `count` separate polygons, each on the path of one of the trips."""
    (size,), = session.rows("SELECT max(max(x1) - min(x1), max(y1) - min(y1)) FROM trips")
    radius = RADIUS * size * math.sqrt(ADDED_POLYGONS[0] / count)
    centres: list[tuple[float, float]] = []
    for point, in session.rows("SELECT ehl_point_along(x1, y1, x2, y2, 0.1 + rowid % 81 / 100.0) FROM trips"):
        centre = struct.unpack_from("<dd" if point[BYTE_ORDER_AT] else ">dd", point, COORDINATES_AT)
        if len(centres) < count and all(math.dist(centre, other) > 2.1 * radius for other in centres):
            centres.append((centre[0], centre[1]))
    return "MULTIPOLYGON(" + ", ".join(f"({ring_text(x, y, radius, SIDES)})" for x, y in centres) + ")"


def per_row(session: Session, rows: str, added: str, preparing: float) -> tuple[float, float]:
    """Microseconds for an ordinary distance and for one that avoids `added`, on those rows."""
    session.rows("DROP TABLE IF EXISTS temp.timed")
    session.rows(f"CREATE TEMP TABLE timed AS {rows}")
    (count,), = session.rows("SELECT count(*) FROM timed")
    ordinary = session.seconds(f"SELECT sum({ORDINARY}) FROM timed")
    spent = session.seconds(f"SELECT sum({AVOIDING}) FROM timed", added)
    return 1e6 * ordinary / count, 1e6 * max(spent - preparing, 0) / count


def avoiding(case: Case) -> Cells:
    """A statement's first row pays for preparing the polygons, so that is timed apart and taken off."""
    with case.session(10_000) as session:
        for count in ADDED_POLYGONS:
            added, queries = closure(session, count), case.settings.count(2000 if count <= 10 else 500)
            session.rows("DROP TABLE IF EXISTS temp.sorted")
            session.rows(f"CREATE TEMP TABLE sorted AS SELECT *, {SAME_PATH} AS missed FROM trips LIMIT ?2",
                         added, queries)
            (missed, in_the_way), = session.rows("SELECT total(missed), total(NOT missed) FROM sorted")
            row, preparing = f"{case.name}, {added.count('((') * SIDES:,}", session.seconds(ONE_ROW, added)
            yield from cells(row, {"Preparing, µs": 1e6 * preparing, "Missed": int(missed),
                                   "In the way": int(in_the_way)})
            if missed:
                # These are quick, so they are repeated until they outweigh the noise of preparing.
                rows = "SELECT s.* FROM trips CROSS JOIN sorted s WHERE missed LIMIT "
                limit = case.settings.count(100_000 if case.main_index().tier == "regions" else 1000)
                ordinary, spent = per_row(session, rows + str(limit), added, preparing)
                yield from cells(row, {"Missed: ordinary, µs": ordinary, "Missed: avoiding, µs": spent,
                                       "Ratio": spent / ordinary})
            if in_the_way:
                _, spent = per_row(session, "SELECT * FROM sorted WHERE NOT missed", added, preparing)
                yield row, "In the way, µs", spent


def polygons(case: Case) -> Cells:
    """The targets are the features of the map itself, which must be a GeoPackage of one layer."""
    table, column = only_layer(case.source)
    with case.session(10_000) as session:
        session.rows("ATTACH ? AS layer", case.source.resolve().as_uri() + "?mode=ro")
        (targets,), = session.rows(f"SELECT count(*) FROM layer.{table}")
        yield case.name, "Polygons", targets
        for k in (1, 5):
            seconds = session.seconds("SELECT sum(distance) FROM ehl_nearest(?, ?, ?)",
                                      "SELECT rowid, x1, y1 FROM trips",
                                      f"SELECT rowid, {column} FROM layer.{table}", k)
            yield case.name, f"The nearest {k}, ms", 1000 * seconds


def reach(case: Case) -> Cells:
    sql = "SELECT count(*), total(length(ehl_reach(x1, y1, ?))) FROM trips"
    with case.session(50) as session:
        for distance in case.settings.reaches:
            (starts, size), = session.rows(sql, distance)
            yield from cells(f"{case.name}, {distance:g}", {
                "Mean, ms": 1000 * session.seconds(sql, distance) / starts,
                "Result, kB": size / starts / 1000})
