"""One map under test, and the indexes and workloads made from it. Each is made once, when first needed."""
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from product import Failure, Index, Product, Refused
from session import Session

# About the most that bench_briefly spends on the passes of one question.
BRIEF_NS = 0.5e9


@dataclass(frozen=True)
class Settings:
    product: Product
    scale: float  # of the numbers of queries and points
    passes: int
    shares: list[float]  # budgets, in percent of EHL-1
    cell_size: str | None  # of the indexes at those budgets
    budgets: dict[str, str]  # by the map's name, or "" for any
    tight_budgets: dict[str, str]
    options: list[str]  # of every build
    tiers: list[str]
    steps: int  # how many budgets of each tier
    reaches: list[float]

    def count(self, full: int) -> int:
        return max(round(full * self.scale), 10)


class Case:
    def __init__(self, settings: Settings, source: Path, scratch: Path) -> None:
        self.settings = settings
        self.product = settings.product
        self.source = source
        self.name = source.stem
        self.scratch = scratch
        self._indexes: dict[tuple[object, ...], Index | None] = {}

    def _build(self, database: Path, *options: object) -> Index:
        return self.product.build(self.source, database, *self.settings.options, *options)

    def smallest_budget(self, *options: object) -> int:
        """In bytes, as the refusal of a smaller one names it."""
        try:
            self._build(self.scratch / "refused.db", *options, "--budget", 1)
        except Refused as refusal:
            if named := re.search(r"smallest.*?([\d,]+) bytes", str(refusal)):
                return int(named[1].replace(",", ""))
        raise Failure(f"{self.name}: the tool named no smallest budget")

    def index(self, *options: object) -> Index | None:
        """None when the budget is refused."""
        if options not in self._indexes:
            print(f"{self.name}: build", *options, file=sys.stderr, flush=True)
            database = self.scratch / f"{len(self._indexes)}.db"
            try:
                self._indexes[options] = self._build(database, *options)
            except Refused:
                self._indexes[options] = None
        return self._indexes[options]

    def required(self, *options: object) -> Index:
        index = self.index(*options)
        if index is None:
            raise Refused(f"{self.name} cannot be built with {' '.join(map(str, options))}")
        return index

    def given(self, budgets: dict[str, str]) -> str | None:
        return budgets.get(self.name, budgets.get(""))

    def main_index(self) -> Index:
        """At the budget on the command line, or else the tool's own."""
        budget = self.given(self.settings.budgets)
        return self.required("--budget", budget) if budget else self.required()

    def unmerged(self, cell_size: int) -> Index:
        return self.required("--cell-size", cell_size, "--budget", "100%")

    def bytes_of(self, percent: float) -> int:
        return int(self.unmerged(1).memory_bytes * percent / 100)

    def regions_within(self, budget: object, *options: object) -> Index | None:
        """Left to choose, the tool would search where a budget is too small for regions."""
        return self.index("--tier", "regions", "--budget", budget, *options)

    def at_share(self, percent: float, *options: object) -> Index | None:
        cells = ("--cell-size", self.settings.cell_size) if self.settings.cell_size else ()
        return self.regions_within(self.bytes_of(percent), *cells, *options)

    def workload(self, clusters: int) -> tuple[object, ...]:
        """Build options for Cluster-x. The seed keeps these queries apart from the timed ones."""
        file = self.scratch / f"cluster-{clusters}.csv"
        if not file.exists():
            self.product.write_queries(self.main_index(), file, "--clusters", clusters, "--seed", 2,
                                       "--queries", self.settings.count(500_000))
        return ("--workload", file)

    def random_trips(self, count: int) -> Path:
        return self.product.write_queries(self.main_index(), self.scratch / "trips.csv", "--queries", count)

    def session(self, trips: int) -> Session:
        """On the main index, with that many random trips."""
        return Session(self.product.extension, self.main_index().path,
                       self.random_trips(self.settings.count(trips)))

    def queries(self, clusters: int = 0) -> tuple[object, ...]:
        """Bench options for Cluster-x; for 0, the scenario beside the map, or else random queries."""
        if clusters:
            return ("--clusters", clusters, "--queries", self.settings.count(2000))
        scenario = self.source.with_name(self.source.name + ".scen")
        return ("--scenario", scenario) if scenario.exists() else ("--queries", self.settings.count(2000))

    def bench(self, index: Index, *options: object) -> Any:
        return self.product.bench(index, "--passes", self.settings.passes, *options)

    def bench_briefly(self, index: Index, *options: object) -> Any:
        """On the usual queries, with fewer passes where they are slow."""
        trial = self.product.bench(index, "--queries", 20, "--passes", 1)["distance"]["mean_ns"]
        passes = min(self.settings.passes, max(int(BRIEF_NS / (trial * self.settings.count(2000))), 1))
        return self.product.bench(index, "--passes", passes, *self.queries(), *options)

    def mean_ns(self, index: Index | None, question: str, *options: object) -> float | None:
        """Of "distance" or "path", without SQL."""
        return float(self.bench(index, *options)[question]["mean_ns"]) if index else None
