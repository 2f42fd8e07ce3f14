"""What the product adds to the method: kernels, SQL, many distances at once. A row is a map."""
import statistics

from product import Failure
from subject import Subject
from table import Cells, cells

SOURCES = "SELECT rowid, x1, y1 FROM trips"
TARGETS = "SELECT rowid, x2, y2 FROM trips"
# The shell's timer counts milliseconds.
TICK = 0.001


def kernels(subject: Subject) -> Cells:
    for kernel in ("scalar", "avx2", "avx512"):
        try:
            mean = subject.mean_ns(subject.usual(), "distance", *subject.queries(), "--kernel", kernel)
        except Failure as failure:
            if "this processor cannot run" not in str(failure):
                raise
        else:
            yield subject.name, kernel, mean


def sql(subject: Subject) -> Cells:
    found = subject.bench(subject.usual(), *subject.queries(), "--sql")
    for style, title in (("scan", "Row"), ("lone", "Statement")):
        for question in ("empty", "distance", "path"):
            yield subject.name, f"{title}: {question}", found[style][f"{question}_ns"]


def cold(subject: Subject) -> Cells:
    found = subject.bench(subject.usual(), "--queries", subject.settings.count(1_000_000), "--passes", 1)
    yield subject.name, "MB", found["memory_bytes"] / 1e6
    for question in ("distance", "path"):
        for figure, title in (("mean", "mean"), ("median", "median"), ("p99", "99th")):
            yield subject.name, f"{question.title()}: {title}", found[question][f"{figure}_ns"]


def tight(subject: Subject) -> Cells:
    """The roomy index is EHL-1: no cell of it is merged."""
    budget = subject.given(subject.settings.tight_budgets) or subject.bytes_of(min(subject.settings.shares))
    indexes = {"Roomy": subject.unmerged(1), "Tight": subject.index("--budget", budget),
               "Tight with the workload": subject.index("--budget", budget, *subject.workload(2))}
    means = {name: subject.mean_ns(index, "distance", *subject.queries(2)) for name, index in indexes.items()}
    roomy, fitted = means["Roomy"], means["Tight with the workload"]
    for name, index in indexes.items():
        yield subject.name, f"{name}, MB", index.memory_bytes / 1e6 if index else None
        yield subject.name, f"{name}, ns", means[name]
    yield subject.name, "Ratio to roomy", fitted / roomy if fitted and roomy else None


def first(subject: Subject) -> Cells:
    """Whole runs of the shell, each with another query. The file is in the operating system's cache."""
    lines = subject.random_trips(subject.settings.passes).read_text().splitlines()[1:]
    ends = [line.rsplit(",", 1)[0] for line in lines]
    for title, function in (("No query", "max"), ("First distance", "ehl_distance")):
        runs = [subject.product.shell(subject.usual(), f"SELECT {function}({pair});") for pair in ends]
        yield subject.name, title, 1000 * statistics.median(run.seconds for run in runs)


def fastest_of_three(subject: Subject, points: int, *statements: str) -> list[float]:
    trips = subject.random_trips(subject.settings.count(points))
    return subject.product.time_statements(subject.usual(), trips, list(statements), passes=3)


def matrix(subject: Subject) -> Cells:
    joined, whole = fastest_of_three(
        subject, 1000, "SELECT sum(ehl_distance(a.x1, a.y1, b.x2, b.y2)) FROM trips a CROSS JOIN trips b;",
        f"SELECT sum(distance) FROM ehl_matrix('{SOURCES}', '{TARGETS}');")
    return cells(subject.name, {"Cross join, ms": 1000 * joined, "ehl_matrix, ms": 1000 * whole,
                                "Ratio": joined / max(whole, TICK)})


def nearest(subject: Subject) -> Cells:
    statement = f"SELECT sum(distance) FROM ehl_nearest('{SOURCES}', '{TARGETS}', 5);"
    seconds, = fastest_of_three(subject, 10_000, statement)
    yield subject.name, "ehl_nearest, ms", 1000 * seconds


def threads(subject: Subject) -> Cells:
    # A pass of threads takes a tenth of a second, however few the queries.
    passes = min(subject.settings.passes, 10)
    found = subject.bench(subject.usual(), *subject.queries(), "--threads", 2, "--passes", passes)
    for style, title in (("scan", "rows"), ("transaction", "statements in BEGIN"),
                         ("lone", "statements in autocommit")):
        one, two = found[style]["one_thread_per_s"], found[style]["all_threads_per_s"]
        yield from cells(f"{subject.name}, {title}", {"One": one / 1e6, "Two": two / 1e6, "Ratio": two / one,
                                                      "If empty": found[style]["empty_ratio"]})
