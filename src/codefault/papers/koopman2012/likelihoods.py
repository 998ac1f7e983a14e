"""Table 5: the nested models' likelihoods."""

import pandas as pd

from codefault.papers.koopman2012.nested import failures, fitted, label
from codefault.papers.koopman2012.stored import Estimates, Sample
from codefault.report.numbers import number, percent, with_error
from codefault.report.table import Column, Part, Table
from codefault.report.wording import sentences


def table5(sample: Sample, fits: list[Estimates]) -> Table:
    good = fitted(fits)
    data = pd.DataFrame([fit.facts for fit in good], dtype=float)
    data.insert(0, "model", [label(fit) for fit in good])
    data.insert(1, "parameters", [len(fit.table) for fit in good])
    data["gain"] = data["llf"].diff()
    simulated = (data["draws"] > 0) & pd.Series([bool(fit.kinds) for fit in good])
    data["effective_share"] = (data.pop("ess") / data["draws"]).where(simulated)
    data["llf_stderr"] = data["llf_stderr"].where(simulated)
    shown = data.assign(
        cell=[with_error(*pair, 3) for pair in zip(data["llf"], data["llf_stderr"], strict=True)]
    )
    columns = {
        "model": Column("Factors"),
        "parameters": Column("Parameters"),
        "cell": Column("Log-likelihood"),
        "gain": Column("Gain", decimals=1),
        "aic": Column("AIC", decimals=1),
        "effective_share": Column("Effective\ndraws (%)", decimals=0, scale=100),
        "tail_index": Column("Tail\nindex", decimals=2),
    }
    values = {"preferred": data["model"][data["aic"].idxmin()].lower()}
    if simulated.iloc[-1]:
        values["effective"] = percent(data["effective_share"].iloc[-1], 0)
        values["draws"] = number(data["draws"].iloc[-1])
    return Table(
        caption="The nested models",
        data=data,
        origin=sample.origin,
        parts=[Part(shown, columns)],
        digits=7,
        note=sentences(
            "The paper reports no likelihoods; this table is ours.",
            "Monte Carlo standard errors are in brackets. The importance weights have a variance "
            "if their tail index is below one half."
            if simulated.any()
            else "Likelihoods are Laplace approximations.",
            "A gain has no chi-squared law, since a factor without loadings has no persistence.",
            "The likelihood covers the macro series, so the macro factors' gain includes their fit."
            if good[-1].of_kind("macro")
            else "",
            *(f"{label(fit)}: {note}" for fit in good for note in fit.notes),
            failures(fits),
        ),
        values=values,
    )
