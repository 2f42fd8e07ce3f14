"""Runs experiments on grid maps, and prints Markdown tables. docs/performance.md explains them."""
import argparse
import sqlite3
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import claims
import growth
import published
from caves import cave_map
from chart import Mark, chart
from product import Failure, Product
from subject import Settings, Subject
from table import Cells, Table


@dataclass(frozen=True)
class Part:
    measure: Callable[[Subject], Cells]
    corner: str
    title: str


PARTS = {
    "memory": Part(published.memory, "Index", "Memory and build time by budget"),
    "queries": Part(published.queries, "Index", "Memory and time of a path by budget"),
    "deviation": Part(published.deviation, "Index", "Time of a path, ns, by the share in the clusters"),
    "merge": Part(published.merge, "Budget", "Time of a distance, ns, by merge rule"),
    "kernels": Part(claims.kernels, "Map", "Time of a distance, ns, by kernel"),
    "sql": Part(claims.sql, "Map", "Rows of a scan and lone statements, ns"),
    "cold": Part(claims.cold, "Map", "A million random queries, ns"),
    "tight": Part(claims.tight, "Map", "Distances within two clusters, at a tight budget"),
    "first": Part(claims.first, "Map", "A fresh sqlite3 shell from start to exit, ms"),
    "matrix": Part(claims.matrix, "Map", "1,000 by 1,000 distances"),
    "nearest": Part(claims.nearest, "Map", "The 5 nearest of 10,000 targets, for 10,000 sources"),
    "threads": Part(claims.threads, "Map and queries",
                    "Millions of distances a second, on one thread and two"),
}


def budget(text: str) -> tuple[str, str]:
    name, _, size = text.rpartition("=")
    return name, size


def percentages(text: str) -> list[float]:
    shares = [float(word) for word in text.split(",")]
    if not all(0 < share <= 100 for share in shares):
        raise ValueError(text)
    return shares


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="parts:\n" + "\n".join(f"  {name:10} {part.title}" for name, part in PARTS.items()))
    add = parser.add_argument
    add("maps", nargs="*", type=Path, help=".map files, or folders of them (default: a generated map)")
    add("--part", action="append", choices=PARTS, metavar="PART", default=[],
        help="may be repeated (default: all)")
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
    add("--passes", type=int, default=50, metavar="N", help="the fastest of N counts (default: 50)")
    add("--scale", type=float, default=1, help="multiplies the numbers of queries, for a trial run")
    add("--size", type=int, default=256, metavar="N", help="of the generated map (default: 256)")
    add("--build", type=Path, default=Path("build"), metavar="FOLDER", help="where make put the product")
    add("--out", type=Path, metavar="FOLDER",
        help="for the tables and the chart (default: bench in the build folder)")
    return parser.parse_args()


def find_maps(paths: list[Path]) -> list[Path]:
    found = []
    for path in paths:
        here = sorted(path.rglob("*.map")) if path.is_dir() else [path] if path.exists() else []
        if not here:
            raise Failure(f"there is no map at {path}")
        found += here
    return found


def chart_series(table: Table) -> dict[str, list[Mark]]:
    """From the table of the part 'queries'."""
    def marks(kind: str, rows: list[str], labelled: bool) -> list[Mark]:
        found = [(table.mean(row, f"{kind}, MB"), table.mean(row, f"{kind}, ns"), row) for row in rows]
        return [(size, time, row if labelled else "") for size, time, row in found if size and time]

    budgets = [row for row in table.rows if row not in published.PLAIN]
    series = {kind: marks(kind, budgets, labelled=False) for kind, _ in published.query_kinds()}
    return {**series, "Unknown, plain EHL": marks("Unknown", list(published.PLAIN), labelled=True)}


def publish(name: str, table: Table, folder: Path) -> None:
    print(table.markdown(), flush=True)
    (folder / f"{name}.md").write_text(table.markdown(), encoding="utf-8")
    if name == "queries":
        (folder / "memory-time.svg").write_text(chart(chart_series(table)), encoding="utf-8")


def run_maps(settings: Settings, maps: list[Path], names: list[str], out: Path) -> None:
    """Map by map, so that only one map's indexes are on the disk at a time."""
    tables = {name: Table(PARTS[name].title, PARTS[name].corner) for name in names}
    for source in maps:
        with tempfile.TemporaryDirectory(dir=out) as scratch:
            subject = Subject(settings, source, Path(scratch))
            for name, table in tables.items():
                table.add(PARTS[name].measure(subject))
    print(f"Maps: {', '.join(source.stem for source in maps)}. A row that names no map is the mean of all.\n")
    for name, table in tables.items():
        publish(name, table, out)


def run(arguments: argparse.Namespace) -> None:
    settings = Settings(Product(arguments.build.resolve()), arguments.scale, arguments.passes,
                        arguments.shares, arguments.cell_size, dict(arguments.budget),
                        dict(arguments.tight_budget))
    out = arguments.out or arguments.build / "bench"
    out.mkdir(parents=True, exist_ok=True)
    if arguments.maps or arguments.part or not arguments.layer:
        maps = find_maps(arguments.maps)
        if not maps:
            maps = [out / "caves.map"]
            maps[0].write_text(cave_map(arguments.size))
        run_maps(settings, maps, arguments.part or list(PARTS), out)
    if arguments.layer:
        table = Table("Growing shares of a layer, with default options", "Layer")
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
