"""What the product adds to the method: kernels, SQL, many distances at once. A row is a map."""
import statistics

from case import Case
from product import Failure
from table import Cells, cells

SOURCES = "SELECT rowid, x1, y1 FROM trips"
TARGETS = "SELECT rowid, x2, y2 FROM trips"


def kernels(case: Case) -> Cells:
    for kernel in ("scalar", "avx2", "avx512"):
        try:
            mean = case.mean_ns(case.main_index(), "distance", *case.queries(), "--kernel", kernel)
        except Failure as failure:
            if "this processor cannot run" not in str(failure):
                raise
        else:
            yield case.name, kernel, mean


def sql(case: Case) -> Cells:
    found = case.bench(case.main_index(), *case.queries(), "--sql")
    for style, title in (("scan", "Row"), ("lone", "Statement")):
        for question in ("empty", "distance", "path"):
            yield case.name, f"{title}: {question}", found[style][f"{question}_ns"]


def cold(case: Case) -> Cells:
    found = case.bench(case.main_index(), "--queries", case.settings.count(1_000_000), "--passes", 1)
    yield case.name, "MB", found["memory_bytes"] / 1e6
    for question in ("distance", "path"):
        for figure, title in (("mean", "mean"), ("median", "median"), ("p99", "99th")):
            yield case.name, f"{question.title()}: {title}", found[question][f"{figure}_ns"]


def tight(case: Case) -> Cells:
    """The roomy index is EHL-1: no cell of it is merged."""
    budget = case.given(case.settings.tight_budgets) or case.bytes_of(min(case.settings.shares))
    indexes = {"Roomy": case.unmerged(1), "Tight": case.regions_within(budget),
               "Tight with the workload": case.regions_within(budget, *case.workload(2))}
    means = {name: case.mean_ns(index, "distance", *case.queries(2)) for name, index in indexes.items()}
    roomy, fitted = means["Roomy"], means["Tight with the workload"]
    for name, index in indexes.items():
        yield case.name, f"{name}, MB", index.memory_bytes / 1e6 if index else None
        yield case.name, f"{name}, ns", means[name]
    yield case.name, "Ratio to roomy", fitted / roomy if fitted and roomy else None


def first(case: Case) -> Cells:
    """Whole runs of the shell, each with another query. The file is in the operating system's cache."""
    lines = case.random_trips(case.settings.passes).read_text().splitlines()[1:]
    ends = [line.rsplit(",", 1)[0] for line in lines]
    for title, function in (("No query", "max"), ("First distance", "ehl_distance")):
        runs = [case.product.shell(case.main_index(), f"SELECT {function}({pair});") for pair in ends]
        yield case.name, title, 1000 * statistics.median(run.seconds for run in runs)


def matrix(case: Case) -> Cells:
    with case.session(1000) as session:
        joined = session.seconds("SELECT sum(ehl_distance(a.x1, a.y1, b.x2, b.y2)) FROM trips a, trips b")
        whole = session.seconds("SELECT sum(distance) FROM ehl_matrix(?, ?)", SOURCES, TARGETS)
    return cells(case.name, {"Cross join, ms": 1000 * joined, "ehl_matrix, ms": 1000 * whole,
                             "Ratio": joined / whole})


def nearest(case: Case) -> Cells:
    with case.session(10_000) as session:
        seconds = session.seconds("SELECT sum(distance) FROM ehl_nearest(?, ?, 5)", SOURCES, TARGETS)
    yield case.name, "ehl_nearest, ms", 1000 * seconds


def threads(case: Case) -> Cells:
    # A pass of threads takes a tenth of a second, however few the queries.
    passes = min(case.settings.passes, 10)
    found = case.bench(case.main_index(), *case.queries(), "--threads", 2, "--passes", passes)
    for style, title in (("scan", "rows"), ("transaction", "statements in BEGIN"),
                         ("lone", "statements in autocommit")):
        one, two = found[style]["one_thread_per_s"], found[style]["all_threads_per_s"]
        yield from cells(f"{case.name}, {title}", {"One": one / 1e6, "Two": two / 1e6, "Ratio": two / one,
                                                   "If empty": found[style]["empty_ratio"]})
