"""The three experiments of the EHL* paper, and the two merge rules. A row is a kind of index."""
from collections.abc import Iterator

from case import Case
from chart import Mark, chart
from product import Index
from table import Cells, Table, cells

CLUSTERS = (2, 4, 8)
PLAIN = {f"EHL-{size}": size for size in (1, 2, 4)}


def query_kinds() -> Iterator[tuple[str, int]]:
    yield "Unknown", 0
    yield from ((f"Cluster-{clusters}", clusters) for clusters in CLUSTERS)


def indexes(case: Case, clusters: int) -> Iterator[tuple[str, Index | None]]:
    """Plain EHL, then each budget. Only those know the workload."""
    for row, size in PLAIN.items():
        yield row, case.unmerged(size)
    workload = case.workload(clusters) if clusters else ()
    for share in case.settings.shares:
        yield f"{share:g}%", case.at_share(share, *workload)


def megabytes(index: Index | None) -> float | None:
    return index.memory_bytes / 1e6 if index else None


def memory(case: Case) -> Cells:
    for row, index in indexes(case, 0):
        yield from cells(row, {"Memory, MB": megabytes(index),
                               "Build, s": index.build_seconds if index else None,
                               "Build's peak, MB": index.peak_bytes / 1e6 if index else None})


def queries(case: Case) -> Cells:
    for kind, clusters in query_kinds():
        for row, index in indexes(case, clusters):
            yield row, f"{kind}, MB", megabytes(index)
            yield row, f"{kind}, ns", case.mean_ns(index, "path", *case.queries(clusters))


def queries_chart(table: Table) -> str:
    def marks(kind: str, rows: list[str], labelled: bool) -> list[Mark]:
        found = [(table.mean(row, f"{kind}, MB"), table.mean(row, f"{kind}, ns"), row) for row in rows]
        return [(size, time, row if labelled else "") for size, time, row in found if size and time]

    budgets = [row for row in table.rows if row not in PLAIN]
    series = {kind: marks(kind, budgets, labelled=False) for kind, _ in query_kinds()}
    series["Unknown, plain EHL"] = marks("Unknown", list(PLAIN), labelled=True)
    return chart(series, "Mean time of a path, ns")


def deviation(case: Case) -> Cells:
    share = min(case.settings.shares)
    for clusters in CLUSTERS:
        rivals = {f"{share:g}% with the workload": case.at_share(share, *case.workload(clusters)),
                  f"{share:g}% without": case.at_share(share),
                  **{row: case.unmerged(size) for row, size in PLAIN.items()}}
        for row, index in rivals.items():
            for inside in (100, 80, 50, 20):
                strays = ("--strays", f"{100 - inside}%")
                mean = case.mean_ns(index, "path", *case.queries(clusters), *strays)
                yield f"Cluster-{clusters}, {row}", f"{inside}%", mean


def merge(case: Case) -> Cells:
    for kind, clusters in (("Unknown", 0), ("Cluster-2", 2)):
        workload = case.workload(clusters) if clusters else ()
        for share in case.settings.shares:
            for rule, options in (("cost", ()), ("jaccard", ("--merge", "jaccard"))):
                index = case.at_share(share, *workload, *options)
                mean = case.mean_ns(index, "distance", *case.queries(clusters))
                yield f"{share:g}%", f"{kind}, {rule}", mean
