"""Many distances at once, through the C interface of ehl.h."""
from __future__ import annotations

import ctypes
import functools
import math
import sqlite3
from array import array
from typing import Any, Iterable

from ._extension import loadable_path

# Pairs for each call into C, between which Python can see a Ctrl-C.
BATCH = 4096
DOUBLE = ctypes.sizeof(ctypes.c_double)
SQLITE_NOMEM = 7


@functools.lru_cache(maxsize=None)
def _library() -> ctypes.CDLL:
    """The very copy that the connections have loaded, since a process loads a file only once."""
    library, pointer = ctypes.CDLL(loadable_path()), ctypes.c_void_p
    library.ehl_find_connection.argtypes = [ctypes.c_int64]
    library.ehl_find_connection.restype = pointer
    library.ehl_open.argtypes = [pointer, ctypes.c_char_p, pointer]
    library.ehl_distances.argtypes = [pointer, pointer, pointer, ctypes.c_size_t, pointer]
    library.ehl_message.argtypes = library.ehl_close.argtypes = [pointer]
    library.ehl_message.restype = ctypes.c_char_p
    library.ehl_close.restype = None
    return library


def _coordinates(points: Any, role: str) -> array[float]:
    """A copy as x, y, x, y and so on."""
    flat = array("d")
    try:
        view = memoryview(points)
    except (TypeError, ValueError):
        for x, y in points:
            flat.extend((x, y))
        return flat
    if view.nbytes == 0:
        return flat
    if view.shape is None or view.shape[1:] not in ((), (2,)) or view.nbytes // view.itemsize % 2:
        raise ValueError(f"{role} has the shape {view.shape}, and not (n, 2) or (2n,)")
    if isinstance(points, (bytes, bytearray)):
        raise TypeError(f"{role} holds bytes; if they are doubles, pass memoryview({role}).cast('d')")
    if view.format == "d":
        flat.frombytes(view.tobytes())
    else:
        flat.extend(map(float, points if view.ndim == 1 else (value for point in points for value in point)))
    return flat


def _check(code: int, handle: ctypes.c_void_p, where: str = "") -> None:
    if code:
        message = _library().ehl_message(handle).decode(errors="replace") + where
        raise MemoryError(message) if code == SQLITE_NOMEM else sqlite3.OperationalError(message)


def distances(connection: sqlite3.Connection, starts: Iterable[Any], targets: Iterable[Any],
              index: str | None = None) -> array[float]:
    """The distance from each start to the target in the same place, or NaN where there is no path.

    `starts` and `targets` are arrays of shape (n, 2), flat buffers (x, y, x, y...), or lists of pairs.
    `connection` has been through `load`, and no other thread may close it meanwhile."""
    ends = _coordinates(starts, "starts"), _coordinates(targets, "targets")
    count = len(ends[0]) // 2
    if len(ends[1]) != len(ends[0]):
        raise ValueError(f"there are {count} starts, but {len(ends[1]) // 2} targets")
    cursor = connection.cursor()
    cursor.row_factory = None
    (number,), = cursor.execute("SELECT ehl_connection()").fetchall()
    if count:
        # A connection keeps an index in memory once SQL has used it. A handle alone would read it each time.
        arguments = [*([] if index is None else [index]), *ends[0][:2]]
        cursor.execute(f"SELECT ehl_is_free({', '.join('?' * len(arguments))})", arguments).fetchall()
    library, handle = _library(), ctypes.c_void_p()
    database = library.ehl_find_connection(number)
    if not database:
        raise sqlite3.OperationalError("the connection has loaded another copy of ehl than this package's")
    found = array("d", [0]) * count
    from_at, to_at, found_at = (numbers.buffer_info()[0] for numbers in (*ends, found))
    try:
        name = None if index is None else index.encode()
        _check(library.ehl_open(database, name, ctypes.byref(handle)), handle)
        for first in range(0, count, BATCH):
            offset = first * DOUBLE
            code = library.ehl_distances(handle, from_at + 2 * offset, to_at + 2 * offset,
                                         min(BATCH, count - first), found_at + offset)
            _check(code, handle, f" (counting after the first {first} pairs)" if first else "")
    finally:
        library.ehl_close(handle)
    return array("d", [math.nan if length == math.inf else length for length in found])
