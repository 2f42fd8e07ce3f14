"""Measurements as a Markdown table."""
import statistics
from collections.abc import Iterable, Iterator

# A row's name, a column's name, and the value: None where the budget was refused.
Cell = tuple[str, str, float | None]
Cells = Iterator[Cell]


def cells(row: str, values: dict[str, float | None]) -> Cells:
    return ((row, column, value) for column, value in values.items())


def format_value(value: float | None) -> str:
    """A count as it is, and a measurement to at least three digits."""
    if value is None:
        return "refused"
    return f"{value:,.0f}" if value >= 99.95 or isinstance(value, int) else f"{value:#.3g}"


class Table:
    """A cell that is given several times, once for each map, shows the mean."""

    def __init__(self, title: str, heading: str) -> None:
        self.title = title
        self.heading = heading
        self.rows: dict[str, dict[str, list[float | None]]] = {}

    def add(self, found: Iterable[Cell]) -> None:
        for row, column, value in found:
            self.rows.setdefault(row, {}).setdefault(column, []).append(value)

    def mean(self, row: str, column: str) -> float | None:
        """None if any map refused: a mean of the others could not be compared with the cells around it."""
        values = self.rows[row][column]
        known = [value for value in values if value is not None]
        return statistics.mean(known) if len(known) == len(values) else None

    def markdown(self) -> str:
        columns = list(dict.fromkeys(column for row in self.rows.values() for column in row))
        lines = [f"### {self.title}", "", f"| {self.heading} | {' | '.join(columns)} |",
                 "|---|" + "--:|" * len(columns)]
        for name, row in self.rows.items():
            texts = [format_value(self.mean(name, column)) if column in row else "" for column in columns]
            lines.append("| " + " | ".join([name.replace("|", "\\|"), *texts]) + " |")
        return "\n".join(lines) + "\n"
