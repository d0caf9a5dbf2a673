"""What a data frame holds arrives as it is."""

import datetime
import decimal

import numpy as np
import pandas as pd
import pytest

import bnnw

ROWS = np.arange(300)


def test_any_name_serves_for_a_column(frame, quick):
    names = {"course": "--course", "pay": 'pay, "net"', "age": " l'âge, en\\années "}
    data = frame.assign(missingCodes=ROWS % 2).rename(columns=names)
    roles = {"treatment": names["course"], "outcome": names["pay"], "covariates": names["age"]}
    result = bnnw.estimate(data, **{**quick, **roles}, where={"missingCodes": [0, 1]})
    plain = bnnw.estimate(frame, **quick).effects
    assert result.effects.equals(plain.assign(outcome=names["pay"]))
    assert result.settings.covariates == [names["age"]]
    assert result.settings.where == {"missingCodes": [0, 1]}


def test_categories_keep_their_order_and_text_its_words(frame, quick):
    arms = pd.Categorical.from_codes(ROWS % 3, ["zinc", "iron", "copper", "unused"])
    country = np.where(ROWS % 2, "NA", "ZA").astype(object)
    country[:7] = [None, np.nan, pd.NA, "", " ", None, None]
    ward = pd.Categorical(100 * (ROWS % 5))
    result = bnnw.estimate(frame.assign(course=arms, country=country, ward=ward), **quick)
    assert list(result.responses.treatment) == ["zinc", "iron", "copper"]
    columns = result.sample.covariates.set_index("column")
    assert list(columns.levels["country"].level) == ["NA", "ZA"]
    assert sum(columns.missing["country"]) == 7
    assert columns.kind["ward"] == "category"


def test_values_by_row_line_up_with_the_input(frame, quick):
    data = frame.astype({"course": "boolean"}).set_axis(ROWS[::-1] // 2)
    data.iloc[[3, 10], 0] = pd.NA
    result = bnnw.estimate(data, **quick)
    assert result.weights.index.equals(data.index)
    assert list(np.flatnonzero(result.weights.isna())) == [3, 10]
    treated = data.assign(weight=result.weights).dropna().query("course")
    mean = np.average(treated.pay, weights=treated.weight)
    assert mean == pytest.approx(result.responses.estimate[1])


def test_dates_durations_and_other_numbers(frame, quick):
    days = ROWS * 7 % 30
    seen = pd.Timestamp("2024-01-01") + pd.to_timedelta(days, "D")
    data = frame.assign(
        seen=seen.tz_localize("Asia/Tokyo").where(ROWS > 0),
        born=[datetime.date(1960, 1, 1 + row % 28) for row in ROWS],
        stay=pd.to_timedelta(36 * (ROWS % 2), "h"),
        fee=[decimal.Decimal(int(row) % 11) / 4 for row in ROWS],
        account=2**60 + ROWS % 100,
    )
    where = {"seen": {"min": datetime.date(2024, 1, 11)}}
    result = bnnw.estimate(data, **quick, where=where, cluster="account")
    kept = days >= 10
    assert list(result.weights.notna()) == list(kept)
    assert result.diagnostics.clusters == data.account[kept].nunique()
    means = result.sample.covariates.set_index("column").means
    own = kept & data.course
    assert means["seen"][1] == pytest.approx(19723 + days[own].mean())
    assert means["born"][1] == pytest.approx(-3653 + (ROWS % 28)[own].mean())
    assert means["stay"][1] == pytest.approx(1.5 * (ROWS % 2)[own].mean())
    assert means["fee"][1] == pytest.approx((ROWS % 11)[own].mean() / 4)


def test_a_column_of_other_things_is_refused_only_if_it_is_used(frame, quick):
    data = frame.assign(tags=[[row] for row in ROWS])
    with pytest.raises(bnnw.BnnwError, match='"tags" holds values of type list'):
        bnnw.estimate(data, **quick)
    assert bnnw.estimate(data, **{**quick, "covariates": data.columns[2:3]}).rows.used == 300


def test_two_columns_of_one_name_are_refused(frame, quick):
    with pytest.raises(bnnw.BnnwError, match='Two columns are named "age"'):
        bnnw.estimate(pd.concat([frame, frame.age], axis=1), **quick)
