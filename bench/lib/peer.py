"""DoubleML and LightGBM, on a file that columns.mjs wrote.

    peer.py versions
    peer.py doubleml FILE THREADING    Answers {"quantiles": [...], "seed": 1} with a timed fit.
    peer.py averages                  Answers ["doubleml", seed, file] as peer.R does.
    peer.py lightgbm FILE              Answers boosting settings with the held-out loss.
    peer.py panel FILE                 Times one fit of a panel with staggered adoption, and ends.
    peer.py instrument FILE            The same for a LATE with three local quantile effects.

Each request and answer is a line of JSON. An empty object comes first, once all is loaded.
"""

import json
import multiprocessing
import platform
import sys
import time
import warnings
from collections.abc import Callable

import doubleml
import lightgbm
import numpy as np
import pandas as pd

CORES = 2
FOLDS = 5


def read_columns(path: str) -> np.ndarray:
    values = np.fromfile(path)
    return values[2:].reshape(-1, int(values[0]))


def fit_doubleml(columns: np.ndarray, threading: str, request: dict) -> dict:
    """`threading` gives the cores to the "folds" (or quantiles), or to LightGBM's "trees"."""
    outer, inner = {"folds": (CORES, 1), "trees": (None, CORES)}.get(threading, (None, 1))
    trees = dict(
        n_estimators=request.get("trees", 300),
        num_leaves=10,
        learning_rate=0.05,
        n_jobs=inner,
        verbose=-1,
    )
    np.random.seed(request.get("seed", 1))
    start = time.perf_counter()
    data = doubleml.DoubleMLData.from_arrays(columns[2:].T, columns[1], columns[0])
    classifier = lightgbm.LGBMClassifier(**trees)
    if request.get("quantiles"):
        model = doubleml.DoubleMLQTE(
            data, classifier, classifier, quantiles=request["quantiles"], n_folds=FOLDS
        )
        model.fit(n_jobs_models=outer)
    else:
        regressor = lightgbm.LGBMRegressor(**trees)
        model = doubleml.DoubleMLIRM(data, regressor, classifier, n_folds=FOLDS)
        model.fit(n_jobs_cv=outer)
    return {
        "seconds": time.perf_counter() - start,
        "estimates": model.coef.tolist(),
        "errors": model.se.tolist(),
        "helpers": [child.pid for child in multiprocessing.active_children()],
    }


def fit_panel(columns: np.ndarray) -> dict:
    """The columns are the first treated time or 0, the outcome, unit and time, and covariates."""
    covariates = [f"x{index}" for index in range(len(columns) - 4)]
    table = pd.DataFrame(columns.T, columns=["first", "y", "unit", "time", *covariates])
    table = table.astype({"unit": int, "time": int}).replace({"first": {0: np.inf}})
    trees = dict(n_estimators=300, num_leaves=10, learning_rate=0.05, n_jobs=1, verbose=-1)
    start = time.process_time()
    data = doubleml.data.DoubleMLPanelData(
        table, y_col="y", d_cols="first", t_col="time", id_col="unit", x_cols=covariates
    )
    model = doubleml.did.DoubleMLDIDMulti(
        data, lightgbm.LGBMRegressor(**trees), lightgbm.LGBMClassifier(**trees), n_folds=FOLDS
    )
    overall = model.fit().aggregate("group").overall_aggregated_framework
    return {"seconds": time.process_time() - start, "estimate": overall.thetas[0]}


def fit_instrument(columns: np.ndarray) -> dict:
    """The columns are the treatment, the outcome, the instrument and covariates."""
    trees = dict(n_estimators=300, num_leaves=10, learning_rate=0.05, n_jobs=1, verbose=-1)
    classifier = lightgbm.LGBMClassifier(**trees)
    np.random.seed(1)
    start = time.process_time()
    data = doubleml.DoubleMLData.from_arrays(columns[3:].T, columns[1], columns[0], columns[2])
    mean = doubleml.DoubleMLIIVM(
        data,
        lightgbm.LGBMRegressor(**trees),
        classifier,
        classifier,
        subgroups={"always_takers": bool(columns[0][columns[2] == 0].any()), "never_takers": True},
        n_folds=FOLDS,
    )
    quantiles = doubleml.DoubleMLQTE(
        data, classifier, classifier, quantiles=[0.25, 0.5, 0.75], score="LPQ", n_folds=FOLDS
    )
    models = [mean.fit(), quantiles.fit()]
    return {
        "seconds": time.process_time() - start,
        "estimates": [float(one) for model in models for one in model.coef],
        "errors": [float(one) for model in models for one in model.se],
    }


def held_out_loss(columns: np.ndarray, request: dict) -> dict:
    """As bench/study/boosting.cpp, with the same rows in the same parts."""
    logistic = request["target"] == "treatment"
    target = columns[0 if logistic else 1]
    features = (columns[2:] if logistic else np.delete(columns, 1, axis=0)).T
    part = np.arange(len(target)) % FOLDS
    settings = {
        "objective": "binary" if logistic else "regression",
        "num_leaves": request["leaves"],
        "learning_rate": request["learningRate"],
        "min_data_in_leaf": request["minLeafRows"],
        "early_stopping_round": request["patience"],
        "num_threads": 1,
        "verbose": -1,
    }
    scores = np.empty(len(target))
    for fold in range(FOLDS):
        checks = (part == (fold + 1) % FOLDS) & (request["patience"] > 0)
        trains = (part != fold) & ~checks
        booster = lightgbm.train(
            settings,
            lightgbm.Dataset(features[trains], target[trains]),
            request["trees"],
            [lightgbm.Dataset(features[checks], target[checks])] if checks.any() else None,
        )
        scores[part == fold] = booster.predict(features[part == fold], raw_score=True)
    losses = np.logaddexp(0, scores) - target * scores if logistic else (scores - target) ** 2
    return {"loss": losses.mean()}


def answer_averages() -> None:
    versions = f"DoubleML {doubleml.__version__}, LightGBM {lightgbm.__version__}"
    for line in sys.stdin:
        _, seed, path = json.loads(line)
        fit = fit_doubleml(read_columns(path), "none", {"seed": seed})
        estimate, reach = fit["estimates"][0], 1.96 * fit["errors"][0]
        limits = {"estimate": estimate, "lower": estimate - reach, "upper": estimate + reach}
        print(json.dumps({**limits, "seconds": fit["seconds"], "versions": versions}), flush=True)


def serve(answer: Callable[[dict], dict]) -> None:
    print("{}", flush=True)
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), flush=True)


def main(command: str, path: str = "", threading: str = "") -> None:
    if command == "versions":
        peers = f"DoubleML {doubleml.__version__}, LightGBM {lightgbm.__version__}"
        print(f"Python {platform.python_version()}, {peers}")
        return
    if command == "averages":
        answer_averages()
        return
    columns = read_columns(path)
    once = {"panel": fit_panel, "instrument": fit_instrument}
    if command in once:
        print(json.dumps(once[command](columns)), flush=True)
        return
    if command == "lightgbm":
        serve(lambda request: held_out_loss(columns, request))
        return
    # Starts joblib's processes and lets them import, so that no timing includes it.
    fit_doubleml(columns[:, :: max(1, columns.shape[1] // 500)], threading, {"trees": 5})
    serve(lambda request: fit_doubleml(columns, threading, request))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(*sys.argv[1:])
