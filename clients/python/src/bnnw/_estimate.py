import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ._columns import as_frame, encode
from ._errors import BnnwWarning, Remedy
from ._fields import build
from ._node import ask

OnProgress = Callable[[str, float], object]

LINE_WIDTH = 24


@contextmanager
def _reporter(progress: bool | OnProgress | None) -> Iterator[OnProgress | None]:
    if progress is None:
        progress = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
    if progress is not True:
        yield progress or None
        return

    def write(line: str, end: str = "") -> None:
        print(f"\r{line:{LINE_WIDTH}}", end=end, file=sys.stderr, flush=True)

    try:
        yield lambda stage, fraction: write(f"{stage.capitalize()}... {fraction:.0%}")
    finally:
        write("", "\r")


def run(
    data: Any, progress: bool | OnProgress | None, options: Mapping[str, Any]
) -> dict[str, Any]:
    """The fields of a `Result`. Its warnings are raised at the line that called `estimate`."""
    frame = as_frame(data)
    encoded = [(str(name), *encode(column)) for name, column in frame.items()]
    with _reporter(progress) as on_progress:
        answer = ask(
            "estimate",
            options,
            (cells.astype("<f8").tobytes() for _, _, cells in encoded),
            on_progress,
            columns=[{"name": name, **about} for name, about, _ in encoded],
            rows=len(frame),
        )
    doubts = [
        BnnwWarning(each["message"], each["code"], [Remedy(**one) for one in each["remedies"]])
        for each in answer["warnings"]
    ]
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)
    fields = dict(build(answer["fields"], frame.index))
    return {**fields, "warnings": doubts, "_json": answer["json"], "_summary": answer["summary"]}
