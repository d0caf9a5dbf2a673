import html
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from ._columns import as_frame, encode
from ._errors import BnnwError
from ._fields import Fields, build
from ._node import ask

Level = str | float | bool
Format = Literal["html", "markdown", "latex"]

ENDINGS: dict[str, Format] = {".html": "html", ".htm": "html", ".md": "markdown", ".tex": "latex"}


class Text(str):
    """Text that a prompt or a notebook shows as it is."""

    def __repr__(self) -> str:
        return str(self)


class BaseResult(Fields):
    """How a result is shown. Its fields are declared by `Result`."""

    _json: str
    _summary: str

    def __repr__(self) -> str:
        heading = re.split(r"\n\n.+\n=+\n", self._summary)[0]
        return f"{heading}\n\n{self.effects.dropna(axis=1, how='all').to_string(index=False)}"

    def _repr_html_(self) -> str:
        # A frame keeps the report's styles and the notebook's apart.
        style = "width: 100%; height: 40em; border: 0; resize: vertical"
        document = html.escape(report(self))
        return f'<iframe title="Report" sandbox style="{style}" srcdoc="{document}"></iframe>'

    def summary(self) -> str:
        """The estimates and the diagnostics, as the command prints them."""
        return Text(self._summary)

    def to_json(self) -> str:
        """The whole result, as the JavaScript package and the command give it."""
        return self._json


def contrast(result: BaseResult, terms: Iterable[Mapping[str, Any]] | pd.DataFrame) -> pd.DataFrame:
    """A weighted sum of responses, with its interval from the joint draws.

    Each term has a `treatment` and a `weight`. It may name an `estimand` and its `at`, and a
    subgroup's `column` and `group`.
    """
    rows = terms.to_dict("records") if isinstance(terms, pd.DataFrame) else terms
    given = [{key: cell for key, cell in row.items() if not pd.isna(cell)} for row in rows]
    return pd.DataFrame(build(ask("contrast", {"terms": given}, result=result.to_json())))


def sensitivity(
    result: BaseResult,
    *,
    outcome_share: float,
    treatment_share: float,
    correlation: float | None = None,
    column: str | None = None,
    group: str | None = None,
) -> pd.DataFrame:
    """Bounds on each effect on the mean, under a hidden confounder.

    It explains these shares, from 0 to below 1, of what the covariates leave in the outcome and
    in the treatment. `correlation` defaults to the worst case, 1. `column` and `group` name a
    subgroup.
    """
    options = {name: value for name, value in locals().items() if name != "result"}
    return pd.DataFrame(build(ask("sensitivity", options, result=result.to_json())))


def predict_effects(result: BaseResult, data: Any) -> "pd.Series[float] | pd.DataFrame":
    """The effect that a result with `targeting` predicts for each row of `data`.

    With over two levels there is a column for each but the reference.
    """
    frame = as_frame(data)
    encoded = [(str(name), *encode(column)) for name, column in frame.items()]
    answer = ask(
        "predictEffects",
        {},
        (cells.astype("<f8").tobytes() for _, _, cells in encoded),
        result=result.to_json(),
        columns=[{"name": name, **about} for name, about, _ in encoded],
        rows=len(frame),
    )
    built = build(answer, frame.index)
    return pd.DataFrame(built) if isinstance(built, dict) else pd.Series(built, dtype=float)


def report(
    result: BaseResult,
    path: str | os.PathLike[str] | None = None,
    *,
    format: Format | None = None,
    treatment: Level | None = None,
    comparisons: Iterable[BaseResult] = (),
    source: str | None = None,
    code: str | None = None,
) -> str:
    """The result written up for a paper. It is also saved in `path`, if that is given.

    `format` follows the path's ending, and is HTML without a path. `treatment` is the level or
    dose to lead with, and `comparisons` are other methods' results. `source` names the data,
    and `code` is printed at the end.
    """
    if path is not None and format is None:
        format = ENDINGS.get(Path(path).suffix.lower())
        if format is None:
            message = f'End "{path}" in .html, .md or .tex, or give a format.'
            raise BnnwError(message, "invalid-option")
    options = {"format": format, "treatment": treatment, "source": source, "code": code}
    others = [other.to_json() for other in comparisons]
    text: str = ask("report", {**options, "comparisons": others}, result=result.to_json())
    if path is not None:
        Path(path).write_text(text, encoding="utf-8")
    return text
