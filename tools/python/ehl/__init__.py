"""Exact shortest paths among polygon obstacles, as an SQLite extension."""
import os
import sqlite3

__all__ = ["load", "loadable_path"]


def loadable_path() -> str:
    """The extension's file, for `load_extension` or the shell's `.load`."""
    return os.path.join(os.path.dirname(os.path.abspath(__file__)), "ehl.so")


def load(connection: sqlite3.Connection) -> None:
    """Adds the ehl_* functions to a connection. Loading of extensions is left on or off, as it was."""
    if not hasattr(connection, "load_extension"):
        raise sqlite3.NotSupportedError(
            "this Python's sqlite3 module cannot load extensions; use your distribution's Python, or one "
            "configured with --enable-loadable-sqlite-extensions")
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
