"""Answers each line [question, seed, file] with the effects of EconML's DRLearner on LightGBM.

The file is the one that columns.mjs writes.
"""

import json
import sys
import time
import warnings
from typing import Any

import econml
import numpy as np
from econml.dr import DRLearner
from lightgbm import LGBMClassifier, LGBMRegressor

# At LightGBM's defaults the last two fit mostly noise, so they are held back.
QUIET: dict[str, Any] = {"n_jobs": 1, "verbose": -1}
SHALLOW: dict[str, Any] = {"num_leaves": 4, "learning_rate": 0.04, "min_child_samples": 50, **QUIET}

warnings.simplefilter("ignore")
for line in sys.stdin:
    _, seed, path = json.loads(line)
    values = np.fromfile(path)
    columns = values[2:].reshape(-1, int(values[0]))
    start = time.process_time()
    learner = DRLearner(
        model_regression=LGBMRegressor(num_leaves=12, **QUIET),
        model_propensity=LGBMClassifier(**SHALLOW),
        model_final=LGBMRegressor(**SHALLOW),
        min_propensity=0.05,
        cv=5,
        random_state=seed,
    )
    learner.fit(columns[1], columns[0], X=columns[2:].T)
    answer = {
        "values": learner.effect(columns[2:].T).tolist(),
        "seconds": time.process_time() - start,
        "version": f"EconML {econml.__version__}",
    }
    print(json.dumps(answer), flush=True)
