"""What the writer and the reader of a workbook's grid agree on (docs/formats.md)."""

from collections.abc import Iterable

GRID_SHEET, LAYOUT_SHEET = "Rota", "Evenrota layout"
LAYOUT_COLUMNS = ("entry", "of", "value", "column", "written")


def joined_labels(labels: Iterable[str]) -> str:
    """Return the cells that name a row as one text."""
    return " | ".join(" ".join(label.split()) for label in labels)
