"""What an index costs and what it gives: with given options, and over the whole range of budgets."""
from case import Case
from chart import Mark, chart
from product import Index
from table import Cells, Table, cells


def figures(case: Case, index: Index) -> dict[str, float | None]:
    """The times are through SQL."""
    found = case.bench_briefly(index, "--sql")["scan"]
    return {"Corners": index.corners, "Build, s": index.build_seconds,
            "Build's peak, MB": index.peak_bytes / 1e6, "Memory, MB": index.memory_bytes / 1e6,
            "File, MB": index.path.stat().st_size / 1e6,
            "Distance, µs": found["distance_ns"] / 1000, "Path, µs": found["path_ns"] / 1000}


def sizes(case: Case) -> Cells:
    index = case.main_index()
    return cells(f"{case.name}, {index.tier}", figures(case, index))


def folders(case: Case) -> Cells:
    return cells(case.source.parent.name, figures(case, case.main_index()))


def budgets(case: Case) -> Cells:
    """Each step gives a tier four times as much beyond the least that it accepts, up to its default.
    The search starts from that least, which is the mesh alone."""
    for tier in case.settings.tiers:
        options = ("--tier", tier)
        least, default = case.smallest_budget(*options), case.required(*options)
        spare = [(default.memory_bytes - least) // 4 ** step for step in range(1, case.settings.steps)]
        if tier == "search":
            spare[-1:] = [0]
        indexes = [case.required(*options, "--budget", least + extra) for extra in sorted(set(spare))]
        for step, index in enumerate([*indexes, default], 1):
            found = case.bench_briefly(index)
            yield from cells(f"{case.name}, {tier}, {'default' if index is default else step}", {
                "Memory, MB": index.memory_bytes / 1e6, "Build, s": index.build_seconds,
                "Distance, µs": found["distance"]["mean_ns"] / 1000,
                "Path, µs": found["path"]["mean_ns"] / 1000})


def budgets_chart(table: Table) -> str:
    series: dict[str, list[Mark]] = {}
    for row in table.rows:
        size, time = table.mean(row, "Memory, MB"), table.mean(row, "Distance, µs")
        if size and time:
            series.setdefault(row.rpartition(", ")[0], []).append((size, time, ""))
    return chart(series, "Mean time of a distance, µs")
