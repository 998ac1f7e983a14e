from collections import Counter

import numpy as np
import pandas as pd
import pytest

from codefault.models.migration import fit_migration


def panel(*histories):
    """One string a firm and one character a period.

    A letter is a class, in lower case where the firm defaults; ? is unrated and . absent.
    """
    rows = [
        (firm, time, None if mark == "?" else mark.upper(), int(mark.islower()))
        for firm, history in enumerate(histories)
        for time, mark in enumerate(history)
        if mark != "."
    ]
    return pd.DataFrame(rows, columns=["firm", "time", "rating", "default"])


def moves(data, **options):
    counts = fit_migration(data, **options).counts.stack()
    return counts[counts > 0].to_dict()


def test_exits_and_unrated_ends_are_counted_but_left_out_of_the_matrix():
    fit = fit_migration(panel("AA", "AB", "A.", "A?", "a.", "?B"))
    assert fit.counts.loc["A"].to_list() == [1, 1, 1, 1, 1]
    assert fit.matrix.loc["A"].to_list() == [1 / 3] * 3
    assert fit.summary().loc["A", ["nobs", "exited", "unrated"]].to_list() == [3, 1, 1]
    assert fit.nobs["B"] == 0
    assert fit.matrix.loc["B"].isna().all()


def test_a_default_is_final_but_a_return_starts_afresh():
    assert moves(panel("AbBAA"), horizon=2) == {
        ("A", "default"): 1,
        ("B", "default"): 1,
        ("B", "A"): 1,
    }


def test_a_gap_inside_the_horizon_does_not_matter():
    assert moves(panel("A.B"), horizon=2) == {("A", "B"): 1}


def test_a_last_period_default_enters_the_cohorts_and_not_the_matrix():
    fit = fit_migration(panel("Aa", "AA"))
    assert fit.matrix.loc["A", "default"] == 0
    assert fit.cohorts.loc[(1, "A")].to_list() == [2, 1]


def test_repeated_dates():
    data = pd.concat([panel("aA"), panel("B")])
    with pytest.raises(ValueError, match="firm 0 has several rows at time 0"):
        fit_migration(data)
    assert moves(data, repeated="last") == {("B", "default"): 1}


@pytest.mark.parametrize("horizon", [1, 4, 8])
def test_agrees_with_a_plain_loop_on_shuffled_messy_histories(horizon):
    rng = np.random.default_rng(horizon)
    histories = ["".join(rng.choice(list("AAABBBCCCc?.."), 12)) for _ in range(200)]
    expected = Counter()
    for history in histories:
        for t in range(12 - horizon):
            end = {".": "exited", "?": "unrated"}.get(history[t + horizon])
            end = "default" if "c" in history[t : t + horizon] else end
            if history[t] not in ".?":
                expected[history[t].upper(), end or history[t + horizon].upper()] += 1
    data = panel(*histories).sample(frac=1, random_state=0)
    data = data.assign(time=data["time"] + 1990, firm="F" + data["firm"].astype(str))
    assert moves(data, horizon=horizon) == expected


def test_recovers_the_power_of_a_markov_chain():
    chain = np.array([[0.9, 0.09, 0.01], [0.15, 0.75, 0.1], [0, 0, 1]])
    rng = np.random.default_rng(0)
    firms = np.arange(40_000)
    state, rows = firms % 2, []
    for time in range(5):
        after = (rng.random((len(state), 1)) > chain.cumsum(axis=1)[state]).sum(axis=1)
        rows.append({"firm": firms, "time": time, "rating": state, "default": after == 2})
        firms, state = firms[after < 2], after[after < 2]
    fit = fit_migration(pd.concat(map(pd.DataFrame, rows)), horizon=4)
    stderr = 0.5 / np.sqrt(20_000)
    assert fit.matrix.to_numpy() == pytest.approx(
        np.linalg.matrix_power(chain, 4)[:2], abs=4 * stderr
    )


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({}, {"horizon": 0}, "horizon"),
        ({}, {"horizon": 3}, "only 2 periods"),
        ({}, {"rating": "grade"}, "grade"),
        ({}, {"repeated": "first"}, "repeated"),
        ({"default": 2}, {}, "0 or 1"),
        ({"time": [0.5, 1]}, {}, "number the periods"),
        ({"firm": None}, {}, "'firm' is missing"),
        ({"rating": None}, {}, "no rating"),
        ({"rating": "default"}, {}, "performing"),
    ],
)
def test_bad_input_is_named(change, options, message):
    with pytest.raises(ValueError, match=message):
        fit_migration(panel("AB").assign(**change), **options)
