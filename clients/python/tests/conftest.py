import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def frame():
    """A confounded sample whose true effect is 2."""
    random = np.random.default_rng(1)
    age = random.normal(size=300)
    course = age + 2 * random.normal(size=300) > 0
    return pd.DataFrame(
        {"course": course, "pay": 2 * course + age + random.normal(size=300)}
    ).assign(age=age)


@pytest.fixture
def quick():
    roles = {"treatment": "course", "outcome": "pay", "covariates": "rest"}
    return {**roles, "folds": 2, "bootstrap": 199, "workers": 0}
