"""Finding and loading the extension."""
import contextlib
import ctypes
import os
import sqlite3
import sys
from pathlib import Path


def loadable_path() -> str:
    """The extension's file, for `load_extension` or the shell's `.load`."""
    name = "ehl.dll" if os.name == "nt" else "ehl.so"
    return os.path.join(os.path.dirname(os.path.abspath(__file__)), name)


def _prefer_conda_proj() -> None:
    """A process has one PROJ, whichever comes first. In a conda environment that must be its own, or pyproj
    would later find the older one that this package carries."""
    if Path(sys.prefix, "conda-meta").is_dir():
        for carried in Path(loadable_path()).parent.glob("libs/libproj.*"):
            with contextlib.suppress(OSError):
                ctypes.CDLL(os.path.join(sys.prefix, "lib", carried.name))


def load(connection: sqlite3.Connection) -> None:
    """Adds the ehl_* functions to a connection. Loading of extensions is left on or off, as it was."""
    if not hasattr(connection, "load_extension"):
        raise sqlite3.NotSupportedError(
            "this Python's sqlite3 module cannot load extensions; use your distribution's Python, or one "
            "configured with --enable-loadable-sqlite-extensions")
    _prefer_conda_proj()
    try:
        connection.load_extension(loadable_path())
    except sqlite3.OperationalError as error:
        if "not authorized" not in str(error):
            raise
        connection.enable_load_extension(True)
        try:
            connection.load_extension(loadable_path())
        finally:
            connection.enable_load_extension(False)
