"""Runs one request in Node. The data go through a pipe, and are never in a file."""

import contextlib
import datetime
import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._errors import BnnwError

RUNTIME = Path(__file__).parent / "_runtime"
GET_NODE = (
    'bnnw needs Node 20 or later. Install it from https://nodejs.org or with "conda install '
    'nodejs", and put it on PATH or name it in BNNW_NODE.'
)


def find_node() -> str:
    name = os.environ.get("BNNW_NODE") or "node"
    path = shutil.which(name)
    if path is None:
        raise BnnwError(f'There is no program "{name}". {GET_NODE}', "unsupported-runtime")
    return path


def plain(value: Any) -> Any:
    """An option's value as JSON can hold it."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, np.datetime64):
        return plain(pd.Timestamp(value))
    if isinstance(value, np.generic):
        return plain(value.item())
    if isinstance(value, datetime.datetime):
        return value.replace(tzinfo=None).isoformat().removesuffix("T00:00:00")
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, str | int) or (isinstance(value, float) and np.isfinite(value)):
        return value
    if isinstance(value, Iterable) and not isinstance(value, pd.DataFrame):
        return [plain(item) for item in value]
    raise BnnwError(
        f"An option cannot hold {value!r}. Give text, finite numbers, dates, or lists or "
        "dictionaries of them. None stands for a missing value.",
        "invalid-option",
    )


def ask(
    call: str,
    options: Mapping[str, Any],
    cells: Iterable[bytes] = (),
    on_progress: Callable[[str, float], object] | None = None,
    **request: Any,
) -> Any:
    """Node's answer. However this ends, Ctrl-C included, the process ends with it."""
    header = json.dumps({"call": call, "language": "python", "options": plain(options), **request})
    command = [find_node(), str(RUNTIME / "bridge.js")]
    pipe = subprocess.PIPE
    # A file with no name, which unlike a third pipe cannot fill up.
    with tempfile.TemporaryFile() as log:
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=log) as node:
            assert node.stdin is not None
            assert node.stdout is not None
            try:
                # A Node that stops reading has failed, and its log says why.
                with contextlib.suppress(OSError), node.stdin:
                    node.stdin.write(f"{header}\n".encode())
                    node.stdin.writelines(cells)
                for line in node.stdout:
                    event = json.loads(line) if line.endswith(b"}\n") else {}
                    if "answer" in event:
                        return event["answer"]
                    if "error" in event:
                        raise BnnwError(**event["error"])
                    if "progress" in event and on_progress:
                        on_progress(event["progress"]["stage"], event["progress"]["fraction"])
                node.wait()
            finally:
                node.kill()
        log.seek(0)
        said = log.read().decode(errors="replace")[-2000:]
    raise BnnwError(f"Node ended with status {node.returncode} and no answer. {GET_NODE}\n{said}")
