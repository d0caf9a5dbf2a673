"""Every kind of study gives the JavaScript package's numbers, field by field."""

import json
import os
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import bnnw

STUDIES = json.loads(Path(os.environ["BNNW_STUDIES"]).read_text(encoding="utf-8"))


def snake(name):
    return re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", name)


def snake_keys(value):
    if not isinstance(value, dict):
        return value
    return {snake(name): snake_keys(item) for name, item in value.items()}


def assert_holds(ours, theirs, index):
    if isinstance(theirs, dict):
        fields = dict(ours)
        for name, value in theirs.items():
            assert_holds(fields[snake(name)], value, index)
    elif isinstance(theirs, list):
        if isinstance(ours, pd.Series):
            assert ours.index.equals(index)
        if isinstance(ours, pd.DataFrame) or (theirs and isinstance(theirs[0], dict)):
            ours = ours.to_dict("records")
        for one, other in zip(ours, theirs, strict=True):
            assert_holds(one, other, index)
    else:
        assert pd.isna(ours) if theirs is None else ours == theirs


@pytest.mark.filterwarnings("ignore::bnnw.BnnwWarning")
@pytest.mark.parametrize("study", STUDIES, ids=lambda study: study["name"])
def test_the_package_s_numbers(study):
    data = pd.DataFrame(study["data"]).rename(index=lambda row: f"person {row}")
    result = bnnw.estimate(data, **snake_keys(study["options"]))
    expected = dict(study["result"])
    assert json.loads(result.to_json()) == expected
    assert [doubt.code for doubt in result.warnings] == [
        doubt["code"] for doubt in expected.pop("warnings")
    ]
    assert_holds(result, expected, data.index)
    assert isinstance(result.draws, np.ndarray)
    assert result.effects.std_error.dtype == float
    assert "bic" in result.diagnostics.bic.columns


@pytest.mark.filterwarnings("ignore::bnnw.BnnwWarning")
def test_predictions_for_new_rows():
    (study,) = (each for each in STUDIES if each["name"] == "targeting")
    data = pd.DataFrame(study["data"]).rename(index=lambda row: f"person {row}")
    result = bnnw.estimate(data, **study["options"])
    predicted = bnnw.predict_effects(result, data[["x1"]])
    assert predicted.index.equals(data.index)
    assert predicted.to_dict("list") == study["predicted"]
