from collections.abc import Sequence
from typing import Any, NamedTuple


class BnnwError(Exception):
    """A refusal. The message names the cause and the remedy, and `code` is stable."""

    def __init__(self, message: str, code: str = "internal") -> None:
        super().__init__(message)
        self.code = code


class Remedy(NamedTuple):
    """Arguments of `estimate` that answer a warning. Each replaces its earlier value."""

    label: str
    options: dict[str, Any]


class BnnwWarning(UserWarning):
    """A doubt about a result. `code` is stable, and `remedies` has the likeliest first."""

    def __init__(self, message: str, code: str = "", remedies: Sequence[Remedy] = ()) -> None:
        super().__init__(message)
        self.code = code
        self.remedies = list(remedies)
