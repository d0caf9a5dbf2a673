import html
import os
import pickle
import signal
import subprocess
import sys
import tempfile

import pandas as pd
import pytest

import bnnw


def test_what_follows_from_a_result(frame, quick, tmp_path):
    result = bnnw.estimate(frame.rename(columns={"age": '"><b>age'}), **quick)
    result = pickle.loads(pickle.dumps(result))
    [effect] = result.effects.itertuples()
    assert effect.lower < 2 < effect.upper
    assert "of course on pay" in repr(result)
    assert "The checks look for" in " ".join(repr(result).split())
    assert "Balance" not in repr(result)
    assert "Balance" in result.summary()
    assert "--benchmarks" not in result.summary()

    terms = pd.DataFrame({"treatment": [True, False], "weight": [1, -1]})
    assert bnnw.contrast(result, terms).estimate[0] == pytest.approx(effect.estimate)
    share = result.sensitivity.robustness.value[0]
    bounds = bnnw.sensitivity(result, outcome_share=share, treatment_share=share)
    assert bounds.lower_bound[0] == pytest.approx(0, abs=1e-6)

    bnnw.report(result, tmp_path / "study.tex")
    assert "\\begin{document}" in (tmp_path / "study.tex").read_text(encoding="utf-8")
    shown = result._repr_html_()
    assert shown.count("<") == 2
    assert "<h1" in html.unescape(shown)


def test_an_error_has_our_code_and_python_s_names(frame, quick):
    with pytest.raises(bnnw.BnnwError, match=r'"tuning\.network\.max_steps" must be') as caught:
        bnnw.estimate(frame, **quick, tuning={"network": {"max_steps": "many"}})
    assert pickle.loads(pickle.dumps(caught.value)).code == "invalid-option"


def test_a_warning_has_our_code_and_a_remedy_that_runs(frame, quick):
    frame.loc[:19, "age"] = -999
    with pytest.warns(bnnw.BnnwWarning, match=r'missing_codes=\{"age": \[-999\]\}') as caught:
        result = bnnw.estimate(frame, **quick)
    assert caught[0].filename == __file__
    [doubt] = result.warnings
    assert doubt.code == "outlier"
    assert bnnw.estimate(frame, **quick, **doubt.remedies[0].options).warnings == []


def test_progress_rises_to_the_end(frame, quick, capsys):
    seen = []
    bnnw.estimate(frame, **quick, progress=lambda _, fraction: seen.append(fraction))
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == (0, 1)
    bnnw.estimate(frame, **quick, progress=True)
    assert "Learning... " in capsys.readouterr().err


def test_ctrl_c_ends_node_and_leaves_no_file(frame, quick, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(KeyboardInterrupt):
        bnnw.estimate(frame, **quick, progress=lambda *_: signal.raise_signal(signal.SIGINT))
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("node", "code"), [("", "unsupported-runtime"), (sys.executable, "internal")]
)
def test_without_a_working_node_it_says_how_to_get_one(frame, quick, monkeypatch, node, code):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("BNNW_NODE", node)
    with pytest.raises(bnnw.BnnwError, match=r"nodejs\.org") as caught:
        bnnw.estimate(frame, **quick)
    assert caught.value.code == code


def test_the_command_comes_with_it():
    printed = subprocess.check_output([sys.executable, "-m", "bnnw", "--version"], text=True)
    assert printed.strip() == bnnw.__version__
