"""How a build grows with the data: ever larger squares of a GeoPackage layer, from its middle outwards."""
import contextlib
import shutil
import sqlite3
import statistics
import struct
from pathlib import Path

from case import Case, Settings
from product import Failure
from sizing import figures
from table import Cells, cells


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def centre_of(geometry: bytes | None) -> tuple[float, float] | None:
    """Of the envelope in a GeoPackage geometry's header, if it has one."""
    if not geometry or len(geometry) < 40 or not geometry[3] & 0b1110:
        return None
    left, right, bottom, top = struct.unpack_from("<4d" if geometry[3] & 1 else ">4d", geometry, 8)
    return ((left + right) / 2, (bottom + top) / 2) if left <= right else None


def only_layer(file: Path) -> tuple[str, str]:
    """The table and the geometry column of a GeoPackage, quoted for SQL."""
    if file.suffix.lower() != ".gpkg":
        raise Failure(f"this needs a GeoPackage, and {file.name} is none")
    with contextlib.closing(sqlite3.connect(file.resolve().as_uri() + "?mode=ro", uri=True)) as db:
        layers = db.execute("SELECT table_name, column_name FROM gpkg_geometry_columns").fetchall()
    if len(layers) != 1:
        raise Failure(f"this needs a GeoPackage of one layer, not {len(layers)}")
    return identifier(layers[0][0]), identifier(layers[0][1])


def keep_middle(file: Path, percent: float) -> int:
    """Deletes all but that share of the only layer's features. Returns how many are left."""
    table, column = only_layer(file)
    with contextlib.closing(sqlite3.connect(file)) as db:
        centres = {row: centre for row, geometry in db.execute(f"SELECT rowid, {column} FROM {table}")
                   if (centre := centre_of(geometry))}
        if not centres:
            raise Failure("--layer needs geometries that have envelopes, as ogr2ogr writes them")
        x, y = (statistics.median(axis) for axis in zip(*centres.values()))
        outwards = sorted((max(abs(cx - x), abs(cy - y)), row) for row, (cx, cy) in centres.items())
        kept = max(int(len(outwards) * percent / 100), 1)
        db.executemany(f"DELETE FROM {table} WHERE rowid = ?", [(row,) for _, row in outwards[kept:]])
        db.commit()
    return kept


def growth(settings: Settings, layer: Path, shares: list[float], scratch: Path) -> Cells:
    for percent in shares:
        part = scratch / f"{layer.stem}-{percent:g}.gpkg"
        shutil.copyfile(layer, part)
        features = keep_middle(part, percent)
        case = Case(settings, part, scratch)
        index = case.main_index()
        yield from cells(f"{layer.stem}, {percent:g}%, {index.tier}",
                         {"Features": features, **figures(case, index)})
        index.path.unlink()
