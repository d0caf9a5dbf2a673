"""Builds the parts of a result, which Node has already sorted into tables, vectors and so on."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd


class Fields:
    """Named parts of a result, as attributes. A part that does not apply is None."""

    def __init__(self, **fields: Any) -> None:
        vars(self).update(fields)

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        return ((name, value) for name, value in vars(self).items() if not name.startswith("_"))

    def __repr__(self) -> str:
        def brief(value: Any) -> str:
            return f"<{type(value).__name__}>" if hasattr(value, "shape") else repr(value)

        return f"Fields({', '.join(f'{name}={brief(value)}' for name, value in self)})"

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


def _column(node: Any, index: "pd.Index[Any] | None" = None) -> "pd.Series[Any]":
    if node["kind"] == "list":
        cells = np.empty(len(node["values"]), dtype=object)
        for row, cell in enumerate(node["values"]):
            cells[row] = build(cell)
        return pd.Series(cells)
    values = node["values"]
    has_gaps = node["type"] == "number" and (None in values or not values or index is not None)
    return pd.Series(values, index=index, dtype=float if has_gaps else None)


def build(node: Any, index: "pd.Index[Any] | None" = None) -> Any:
    """`index` is the input's, which values for each of its rows take."""
    if not isinstance(node, dict):
        return node
    kind, values = node["kind"], node["values"]
    if kind == "vector":
        return values
    if kind == "rows":
        return _column(node, index)
    if kind == "matrix":
        return np.array(values, dtype=float)
    if kind == "table":
        return pd.DataFrame(dict(zip(node["names"], map(_column, values), strict=True)))
    items = [build(value, index) for value in values]
    if kind == "list":
        return items
    named = dict(zip(node["names"], items, strict=True))
    return Fields(**named) if kind == "fields" else named
