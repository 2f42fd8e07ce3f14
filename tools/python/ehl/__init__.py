"""Exact shortest paths among polygon obstacles, as an SQLite extension."""
from ._distances import distances
from ._extension import load, loadable_path

__all__ = ["distances", "load", "loadable_path"]
