"""Runs experiments on maps, and prints Markdown tables. docs/performance.md explains them."""
import argparse
import shlex
import sqlite3
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import features
import growth
import paper
import questions
import sizing
from case import Case, Settings
from generated import generate
from product import Failure, Product
from table import Cells, Table


@dataclass(frozen=True)
class Part:
    measure: Callable[[Case], Cells]
    heading: str
    title: str
    chart: tuple[str, Callable[[Table], str]] | None = None  # a file's name, and its SVG
    by_default: bool = True


TIERS = ["search", "regions"]
PARTS = {
    "sizes": Part(sizing.sizes, "Map and tier", "Build, memory and times through SQL"),
    "folders": Part(sizing.folders, "Folder", "The same, as means over each folder's maps", by_default=False),
    "budgets": Part(sizing.budgets, "Map, tier and step", "From the least budget to the default",
                    ("budgets.svg", sizing.budgets_chart), by_default=False),
    "memory": Part(paper.memory, "Index", "Memory and build time by budget"),
    "queries": Part(paper.queries, "Index", "Memory and time of a path by budget",
                    ("memory-time.svg", paper.queries_chart)),
    "deviation": Part(paper.deviation, "Index", "Time of a path, ns, by the share in the clusters"),
    "merge": Part(paper.merge, "Budget", "Time of a distance, ns, by merge rule"),
    "kernels": Part(features.kernels, "Map", "Time of a distance, ns, by kernel"),
    "sql": Part(features.sql, "Map", "Rows of a scan and single statements, ns"),
    "cold": Part(features.cold, "Map", "A million random queries, ns"),
    "tight": Part(features.tight, "Map", "Distances within two clusters, at a tight budget"),
    "first": Part(features.first, "Map", "A fresh sqlite3 shell from start to exit, ms"),
    "matrix": Part(features.matrix, "Map", "1,000 by 1,000 distances"),
    "nearest": Part(features.nearest, "Map", "The 5 nearest of 10,000 targets, for 10,000 sources"),
    "threads": Part(features.threads, "Map and queries",
                    "Millions of distances a second, on one thread and two"),
    "avoiding": Part(questions.avoiding, "Map and added vertices", "Distances with ehl_avoiding",
                     by_default=False),
    "polygons": Part(questions.polygons, "Map", "From 10,000 points to the nearest of a layer's polygons",
                     by_default=False),
    "reach": Part(questions.reach, "Map and distance", "ehl_reach from random points", by_default=False),
}


def budget(text: str) -> tuple[str, str]:
    name, _, size = text.rpartition("=")
    return name, size


def numbers(text: str) -> list[float]:
    return [float(word) for word in text.split(",")]


def percentages(text: str) -> list[float]:
    shares = numbers(text)
    if not all(0 < share <= 100 for share in shares):
        raise ValueError(text)
    return shares


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="parts:\n" + "\n".join(f"  {name:10} {part.title}" for name, part in PARTS.items()))
    add = parser.add_argument
    add("maps", nargs="*", type=Path,
        help="inputs of `ehl build`, folders of .map files, or maps to generate: caves-SIDE, forest-TREES, "
             "blocks-SIDE (default: caves-256)")
    add("--part", action="append", choices=PARTS, metavar="PART", default=[],
        help="may be repeated (default: all from sizes to threads but folders and budgets)")
    add("--layer", action="append", type=Path, metavar="GPKG", default=[],
        help="build growing shares of this layer; maps are then run only if a part or a map is named")
    add("--layer-shares", type=percentages, default=[10, 25, 50, 100], metavar="LIST",
        help="in percent (default: 10,25,50,100)")
    add("--shares", type=percentages, default=[80, 60, 40, 20, 10, 5], metavar="LIST",
        help="budgets in percent of EHL-1 (default: 80,60,40,20,10,5)")
    add("--cell-size", metavar="N", help="for the indexes at those budgets (default: the tool's choice)")
    add("--budget", action="append", type=budget, metavar="[MAP=]SIZE", default=[],
        help="for the parts that use one index (default: the tool's choice)")
    add("--tight-budget", action="append", type=budget, metavar="[MAP=]SIZE", default=[],
        help="for the part 'tight' (default: the least of the shares)")
    add("--options", type=shlex.split, default=[], metavar="TEXT",
        help="for every build, as in --options='--clearance 0.5'")
    add("--tier", action="append", choices=TIERS, default=[], help="for the part 'budgets' (default: both)")
    add("--steps", type=int, default=4, metavar="N", help="budgets of each tier in that part (default: 4)")
    add("--reaches", type=numbers, default=[50, 500], metavar="LIST",
        help="distances for the part 'reach' (default: 50,500)")
    add("--passes", type=int, default=50, metavar="N", help="the fastest of N counts (default: 50)")
    add("--scale", type=float, default=1, help="multiplies the numbers of queries, for a trial run")
    add("--build", type=Path, default=Path("build"), metavar="FOLDER", help="where make put the product")
    add("--out", type=Path, metavar="FOLDER",
        help="for the tables and the chart (default: bench in the build folder)")
    return parser.parse_args()


def find_maps(paths: list[Path], out: Path) -> list[Path]:
    found = []
    for path in paths:
        here = sorted(path.rglob("*.map")) if path.is_dir() else [path] if path.exists() else []
        if not here and (made := generate(str(path), out)):
            here = [made]
        if not here:
            raise Failure(f"there is no map at {path}")
        found += here
    return found


def publish(name: str, table: Table, folder: Path) -> None:
    print(table.markdown(), flush=True)
    (folder / f"{name}.md").write_text(table.markdown(), encoding="utf-8")


def run_maps(settings: Settings, maps: list[Path], names: list[str], out: Path) -> None:
    """Map by map, so that only one map's indexes are on the disk at a time."""
    tables = {name: Table(PARTS[name].title, PARTS[name].heading) for name in names}
    for source in maps:
        with tempfile.TemporaryDirectory(dir=out) as scratch:
            case = Case(settings, source, Path(scratch))
            for name, table in tables.items():
                table.add(PARTS[name].measure(case))
    print(f"Maps: {', '.join(source.stem for source in maps)}. A row that names no map is the mean of all.\n")
    for name, table in tables.items():
        publish(name, table, out)
        if chart := PARTS[name].chart:
            (out / chart[0]).write_text(chart[1](table), encoding="utf-8")


def run(arguments: argparse.Namespace) -> None:
    settings = Settings(Product(arguments.build.resolve()), arguments.scale, arguments.passes,
                        arguments.shares, arguments.cell_size, dict(arguments.budget),
                        dict(arguments.tight_budget), arguments.options, arguments.tier or TIERS,
                        arguments.steps, arguments.reaches)
    out = arguments.out or arguments.build / "bench"
    out.mkdir(parents=True, exist_ok=True)
    if arguments.maps or arguments.part or not arguments.layer:
        names = arguments.part or [name for name, part in PARTS.items() if part.by_default]
        run_maps(settings, find_maps(arguments.maps or [Path("caves-256")], out), names, out)
    if arguments.layer:
        table = Table("Growing shares of a layer", "Layer, share and tier")
        with tempfile.TemporaryDirectory(dir=out) as scratch:
            for layer in arguments.layer:
                table.add(growth.growth(settings, layer, arguments.layer_shares, Path(scratch)))
        publish("growth", table, out)
    print(f"The results are in {out}", file=sys.stderr)


if __name__ == "__main__":
    try:
        run(parse_arguments())
    except (Failure, OSError, sqlite3.Error) as failure:
        sys.exit(f"experiments: {failure}")
