"""Figures 6, 8 and 11: default signals, and the models' default rates beside the observed."""

import numpy as np
import pandas as pd

from codefault.config.koopman2012 import Groups
from codefault.papers.koopman2012.drawing import over_time, shading_note
from codefault.papers.koopman2012.nested import failures, fitted, label, largest
from codefault.papers.koopman2012.stored import Estimates, Sample, check_groups
from codefault.report.figure import Figure
from codefault.report.numbers import percent
from codefault.report.wording import sentences


def figure6(
    sample: Sample, fits: list[Estimates], timeline: pd.DataFrame, groups: Groups
) -> Figure:
    fit, cells = largest(fits), sample.cells
    best = groups.investment_grade or sample.ratings[:1]
    check_groups("investment_grade", best, sample.ratings)
    parts = {"signal": ("All factors", fit.signals(sample))}
    if fit.of_kind("macro"):
        parts["macro"] = ("Macro factors only", fit.signals(sample, ("macro",)))
    base, upper = cells["group"] == sample.base_industry, cells["rating"].isin(best)
    data, titled = timeline.copy(), []
    for grade, chosen in (("upper", base & upper), ("lower", base & ~upper)):
        if not chosen.any():
            continue
        firms = sample.at_risk.loc[:, chosen].sum()
        for part, (_, signals) in parts.items():
            data[f"{grade}_{part}"] = (signals[firms.index] @ firms / firms.sum()).to_numpy()
        ratings = [rating for rating in sample.ratings if rating in set(cells["rating"][chosen])]
        title = f"Rated {', '.join(ratings)}" if len(sample.ratings) > 1 else ""
        titled.append((title, {f"{grade}_{part}": name for part, (name, _) in parts.items()}))
    whose = f" in the group {sample.base_industry}" if len(sample.groups) > 1 else ""
    return Figure(
        caption=f"Default signals of firms{whose}",
        data=data,
        origin=sample.origin,
        draw=over_time(list(titled), ylabel="Log odds of default", height=2.3),
        note=sentences(
            "A signal is the intercept plus the largest model's smoothed factors times their "
            "loadings.",
            "Ratings in one panel are weighted by their firms over the whole sample, so that a "
            "changing mix moves nothing."
            if len(sample.ratings) > 2
            else "",
            shading_note(timeline),
        ),
    )


def _rates(
    sample: Sample, fits: list[Estimates], chosen: pd.Series | None = None
) -> tuple[pd.DataFrame, dict[str, str]]:
    """Observed and fitted default rates, and the share of variance that each model explains."""
    rates = pd.DataFrame({"observed": sample.rate(sample.defaults, chosen)})
    for fit in fits:
        rates[fit.name] = sample.rate(fit.expected_defaults(sample), chosen)
    errors = rates.sub(rates["observed"], axis="index").drop(columns="observed")
    r2 = 1 - (errors**2).mean() / (rates["observed"].var(ddof=0) or np.nan)
    return rates, {name: percent(value, 0) for name, value in r2.items()}


IN_SAMPLE = (
    "Each R² is one less the mean squared error over the observed rate's variance. Smoothed "
    "factors have seen these defaults, so the fit is no forecast."
)


def figure8(sample: Sample, fits: list[Estimates], timeline: pd.DataFrame) -> Figure:
    good = fitted(fits)
    rates, r2 = _rates(sample, good)
    return Figure(
        caption="Fit of the nested models to the aggregate default rate",
        data=timeline.join(rates),
        origin=sample.origin,
        draw=over_time(
            [
                (f"{label(fit)} (R² {r2[fit.name]})", {"observed": "Observed", fit.name: "Model"})
                for fit in good
            ],
            ylabel=f"Per cent a {sample.frequency}",
            scale=100,
            sharey=True,
        ),
        note=sentences(
            "Each model is fitted anew.",
            "Without frailty, the macro factors can bend towards the defaults."
            if good[-1].of_kind("macro")
            else "",
            IN_SAMPLE,
            shading_note(timeline),
            failures(fits),
        ),
        values={f"r2_{name}": text for name, text in r2.items()}
        | {"r2_largest": r2[good[-1].name]},
    )


def focus_industry(sample: Sample, groups: Groups) -> str:
    if groups.focus_industry:
        check_groups("focus_industry", [groups.focus_industry], sample.groups)
        return groups.focus_industry
    defaults = sample.defaults.sum().groupby(sample.cells["group"]).sum()
    return max(
        sample.groups,
        key=lambda name: ("financ" in name.lower(), name != sample.base_industry, defaults[name]),
    )


def figure11(
    sample: Sample, fits: list[Estimates], timeline: pd.DataFrame, groups: Groups
) -> Figure:
    focus, good = focus_industry(sample, groups), fitted(fits)[1:]
    rates, r2 = _rates(sample, good, sample.cells["group"] == focus)
    series = {fit.name: f"{label(fit)} (R² {r2[fit.name]})" for fit in good}
    return Figure(
        caption=f"Default rate in the group {focus}, observed and fitted",
        data=timeline.join(rates),
        origin=sample.origin,
        draw=over_time(
            [("", {"observed": "Observed"} | series)],
            ylabel=f"Per cent a {sample.frequency}",
            scale=100,
        ),
        note=sentences(IN_SAMPLE, shading_note(timeline), failures(fits)),
        values={"group": focus},
    )
