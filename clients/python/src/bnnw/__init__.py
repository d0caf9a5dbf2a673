"""Treatment effects from observational data, by balanced neural networks weighting.

Start at `estimate`. The statistics run in Node, on this machine.
"""

from ._errors import BnnwError, BnnwWarning, Remedy
from ._fields import Fields
from ._generated import Result, __version__, estimate
from ._result import contrast, predict_effects, report, sensitivity

__all__ = [
    "BnnwError",
    "BnnwWarning",
    "Fields",
    "Remedy",
    "Result",
    "__version__",
    "contrast",
    "estimate",
    "predict_effects",
    "report",
    "sensitivity",
]
