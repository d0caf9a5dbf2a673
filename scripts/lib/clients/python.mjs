import { inRoot, readJson } from "../paths.mjs";
import { wrapped } from "./interface.mjs";

/** @param {{ name: string, help: string }[]} entries */
const listed = (entries) =>
  entries
    .map(({ name, help }) => `    ${name}\n${wrapped(help, "        ")}`.trimEnd())
    .join("\n")
    .replaceAll("\\", "\\\\");

/** @param {import("./interface.mjs").Interface} described */
export function pythonSource({ options, fields }) {
  const parameters = options.map(
    ({ name, type, required }) => `    ${name}: ${type}${required ? "" : " | None = None"},`,
  );
  return `# Written by "npm run build", from the description of the options and the result's schema.
from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._errors import BnnwWarning
from ._estimate import OnProgress, run
from ._fields import Fields
from ._result import BaseResult

__version__ = "${readJson(inRoot("package.json")).version}"


class Result(BaseResult):
    """What \`estimate\` found. Tables are data frames, and values by row have the input's index.

    Attributes
    ----------
${listed(fields)}
    """

${fields.map(({ name, type }) => `    ${name}: ${type}`).join("\n")}


def estimate(
    data: Any,
    *,
${parameters.join("\n")}
    progress: bool | OnProgress | None = None,
) -> Result:
    """Estimates what the treatment did to the outcome.

    It raises \`BnnwError\` for input that it cannot answer, and warns with \`BnnwWarning\`.

    Parameters
    ----------
    data
        A pandas data frame, anything with \`to_pandas\`, or a dictionary of columns.
${listed(options)}
    progress
        Whether to show progress, or a function to call with the stage and the share that is done.
        Default: shown in a terminal or a notebook.
    """
    options = {
${options.map(({ name }) => `        "${name}": ${name},`).join("\n")}
    }
    return Result(**run(data, progress, options))
`;
}
