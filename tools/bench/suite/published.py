"""The three experiments of the EHL* paper, and the two merge rules. A row is a kind of index."""
from collections.abc import Iterator

from product import Index
from subject import Subject
from table import Cells, cells

CLUSTERS = (2, 4, 8)
PLAIN = {f"EHL-{size}": size for size in (1, 2, 4)}


def query_kinds() -> Iterator[tuple[str, int]]:
    yield "Unknown", 0
    yield from ((f"Cluster-{clusters}", clusters) for clusters in CLUSTERS)


def indexes(subject: Subject, clusters: int) -> Iterator[tuple[str, Index | None]]:
    """Plain EHL, then each budget. Only those know the workload."""
    for row, size in PLAIN.items():
        yield row, subject.unmerged(size)
    workload = subject.workload(clusters) if clusters else ()
    for share in subject.settings.shares:
        yield f"{share:g}%", subject.at_share(share, *workload)


def megabytes(index: Index | None) -> float | None:
    return index.memory_bytes / 1e6 if index else None


def memory(subject: Subject) -> Cells:
    for row, index in indexes(subject, 0):
        yield from cells(row, {"Memory, MB": megabytes(index),
                               "Build, s": index.build_seconds if index else None,
                               "Build's peak, MB": index.peak_bytes / 1e6 if index else None})


def queries(subject: Subject) -> Cells:
    for kind, clusters in query_kinds():
        for row, index in indexes(subject, clusters):
            yield row, f"{kind}, MB", megabytes(index)
            yield row, f"{kind}, ns", subject.mean_ns(index, "path", *subject.queries(clusters))


def deviation(subject: Subject) -> Cells:
    share = min(subject.settings.shares)
    for clusters in CLUSTERS:
        rivals = {f"{share:g}% with the workload": subject.at_share(share, *subject.workload(clusters)),
                  f"{share:g}% without": subject.at_share(share),
                  **{row: subject.unmerged(size) for row, size in PLAIN.items()}}
        for row, index in rivals.items():
            for inside in (100, 80, 50, 20):
                strays = ("--strays", f"{100 - inside}%")
                mean = subject.mean_ns(index, "path", *subject.queries(clusters), *strays)
                yield f"Cluster-{clusters}, {row}", f"{inside}%", mean


def merge(subject: Subject) -> Cells:
    for kind, clusters in (("Unknown", 0), ("Cluster-2", 2)):
        workload = subject.workload(clusters) if clusters else ()
        for share in subject.settings.shares:
            for rule, options in (("cost", ()), ("jaccard", ("--merge", "jaccard"))):
                index = subject.at_share(share, *workload, *options)
                mean = subject.mean_ns(index, "distance", *subject.queries(clusters))
                yield f"{share:g}%", f"{kind}, {rule}", mean
