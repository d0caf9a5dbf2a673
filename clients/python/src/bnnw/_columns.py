"""A data frame's columns as Node takes them: a description, and a double for each cell."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._errors import BnnwError

Cells = npt.NDArray[np.float64]

DAY = pd.Timedelta(days=1)
NUMBERS = {"integer", "floating", "mixed-integer-float", "decimal", "empty"}
EXACT_INTEGERS = 2**53


def as_frame(data: Any) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    if hasattr(data, "to_pandas"):
        return pd.DataFrame(data.to_pandas())
    if isinstance(data, Mapping | list):
        return pd.DataFrame(data)
    raise BnnwError(
        f"The data must be a data frame, not {type(data).__name__}. Read a file with pandas first.",
        "invalid-data",
    )


def _doubles(column: "pd.Series[Any]") -> Cells:
    cells = np.full(len(column), np.nan)
    present = column.notna().to_numpy()
    cells[present] = column[present].to_numpy(dtype=float)
    return cells


def _coded(kind: str, codes: Any, levels: Any) -> tuple[dict[str, Any], Cells]:
    return {"type": kind, "levels": [str(level) for level in levels]}, np.asarray(codes, float)


def encode(column: "pd.Series[Any]") -> tuple[dict[str, Any], Cells]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return _coded("factor", column.cat.codes, column.cat.categories)
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.to_timestamp()
    present = column.dropna()
    holds = pd.api.types.infer_dtype(present)
    # Doubles would merge long ids.
    is_id = holds == "integer" and len(present) > 0 and present.abs().max() > EXACT_INTEGERS
    if holds == "string" or is_id:
        return _coded("text", *pd.factorize(column))
    if holds in NUMBERS or holds == "boolean":
        return {"type": "boolean" if holds == "boolean" else "number"}, _doubles(column)
    if holds.startswith("date"):
        # By the clock of its own zone, so that a day is the one that the frame shows.
        times = pd.to_datetime(column).dt.tz_localize(None)
        return {"type": "date"}, _doubles((times - pd.Timestamp("1970-01-01")) / DAY)
    if holds.startswith("timedelta"):
        return {"type": "number"}, _doubles(pd.to_timedelta(column) / DAY)
    types = sorted({type(cell).__name__ for cell in present})
    other = {"type": "other", "holds": f"values of type {' and '.join(types)}"}
    return other, np.full(len(column), np.nan)
