"""Tables 1, 2 and 5: the macro series, the estimates, and the nested models' likelihoods."""

import numpy as np
import pandas as pd

from codefault.papers.koopman2012.nested import factor_label, failures, fitted, label, largest
from codefault.papers.koopman2012.stored import Estimates, Sample
from codefault.report.numbers import number, percent, with_error
from codefault.report.table import Column, Part, Table
from codefault.report.wording import sentences


def table1(sample: Sample, printed: pd.DataFrame) -> Table:
    data = sample.about.assign(observed=sample.macro.count()).reset_index(names="series")
    headed = data["category"].any()
    if headed:
        data["category"] = data["category"].replace("", "Other")
        data = data.iloc[pd.factorize(data["category"])[0].argsort(kind="stable")]
    columns = {
        "label": Column("Series", width=0.36),
        "series": Column("Name", align="l"),
        "transformation": Column("Transformation", align="l"),
        "observed": Column("Periods"),
    }
    listed = data["series"].isin(printed["series"])
    return Table(
        caption="The macro series in use",
        data=data,
        origin=sample.origin,
        columns=columns,
        section="category" if headed else None,
        note=sentences(
            f"Each series is taken by {sample.frequency}, transformed and standardised. Growth is "
            "a difference of logarithms.",
            *sample.macro_notes,
            f"Our copy of the paper lists {listed.sum()} series, whose names these simulated ones "
            f"bear; the other {(~listed).sum()} are our choice."
            if sample.simulated
            else "",
        ),
        values={"series": number(len(data))},
    )


def _row_label(row: pd.Series, fit: Estimates) -> str:
    if row["kind"] in ("intercept", "industry", "rating"):
        return f"{row['kind'].capitalize()}: {row['group']}" if row["group"] else "Constant"
    what = "persistence" if row["kind"] == "persistence" else "loading"
    if fit.kinds[row["factor"]] == "industry":
        return f"{row['factor']}: {what}"
    return what.capitalize() + (f": {row['group']}" if row["group"] not in ("", "All") else "")


def _section(factor: str, fit: Estimates) -> str:
    if not factor:
        return "Intercepts"
    return "Industry factors" if fit.kinds[factor] == "industry" else factor_label(fit, factor)


def rotated_truth(
    fit: Estimates, rows: pd.DataFrame, truth: pd.DataFrame, true_factors: pd.DataFrame
) -> pd.Series:
    """The macro factors' true parameters, once the true factors are mixed as the estimates are."""
    macro, true = fit.of_kind("macro"), true_factors.filter(regex=r"^macro\d+$")
    if len(macro) != true.shape[1]:
        return pd.Series(np.nan, index=rows.index)
    mixing = np.linalg.lstsq(true, fit.factors[macro], rcond=None)[0]
    # Smoothing shrinks the estimates; a factor's own variance is one.
    mixing /= np.linalg.norm(mixing, axis=0)
    mixed = true.to_numpy() @ mixing
    values = {f"persistence[{m}]": pd.Series(mixed[:, k]).autocorr() for k, m in enumerate(macro)}
    known = truth.set_index("name")["value"]
    for group in rows.loc[(rows["kind"] == "loading") & rows["factor"].isin(macro), "group"]:
        names = [f"loading[{factor}, {group}]" for factor in macro]
        values |= dict(zip(names, np.linalg.solve(mixing, known.reindex(names)), strict=True))
    return pd.Series(values)


def table2(
    sample: Sample,
    fits: list[Estimates],
    printed: pd.DataFrame,
    truth: pd.DataFrame | None = None,
    true_factors: pd.DataFrame | None = None,
) -> Table:
    fit = largest(fits)
    data = fit.table.iloc[
        pd.Index(["", *fit.kinds]).get_indexer(fit.table["factor"]).argsort(kind="stable")
    ]
    ours = "" if truth is None else "Ours"
    columns = {
        "label": Column(""),
        "cell": Column("Estimate (s.e.)", group=ours),
        "tvalue": Column("t", decimals=2, group=ours),
    }
    bases = [
        *([sample.base_industry] if len(sample.groups) > 1 else []),
        *(r for r in sample.ratings[1:] if f"rating[{r}]" not in data.index),
    ]
    notes = [
        "Coefficients are in log odds, and factors have unit variance.",
        f"The constant is that of {', '.join(bases)}." if bases else "",
        "The macro series' loadings are in the CSV." if fit.of_kind("macro") else "",
        *fit.notes,
        failures(fits),
    ]
    values = {"parameters": number(len(data)), "factors": number(len(fit.kinds))}
    if truth is not None and true_factors is not None:
        data = data.join(truth.set_index("name")["value"].rename("simulated_from"))
        data["rotated"] = rotated_truth(fit, data, truth, true_factors)
        target = data["rotated"].fillna(data["simulated_from"])
        data["gap_in_stderrs"] = (data["estimate"] - target) / data["stderr"]
        data = data.join(printed.set_index("name")[["value", "t_value"]].add_prefix("printed_"))
        columns |= {
            "simulated_from": Column("Simulated\nfrom", decimals=2),
            "rotated": Column("Rotated", decimals=2),
            "gap_in_stderrs": Column("Gap", decimals=1),
            "printed_value": Column("Value", decimals=2, group="Printed"),
            "printed_t_value": Column("t", decimals=2, group="Printed"),
        }
        notes.append(
            "The gap is our estimate less the value simulated from, in our standard errors. "
            "Agreement shows that the estimator works; it does not confirm the paper. Only their "
            "persistence tells macro factors apart, so estimated ones mix the true ones and may "
            "reverse one. Rotated "
            "values are the true loadings on the estimated factors and those factors' true "
            "autocorrelation, and the gap is taken from them. The true macro factors follow real "
            "series, so their persistence is not the printed one. "
            "The paper prints none for the other factors, and prints its "
            "intercepts' t-values without a sign."
        )
        gaps = data.loc[data["kind"] != "persistence", "gap_in_stderrs"].dropna().abs()
        values |= {"compared": number(len(gaps)), "within_two": number((gaps <= 2).sum())}
    shown = data[data["kind"] != "macro_loading"]
    shown = shown.assign(
        label=[_row_label(row, fit) for _, row in shown.iterrows()],
        section=[_section(factor, fit) for factor in shown["factor"]],
        cell=[
            with_error(*pair, 2) for pair in zip(shown["estimate"], shown["stderr"], strict=True)
        ],
    )
    return Table(
        caption=f"Parameter estimates of the largest model ({label(fit).lower()})",
        data=data.rename_axis("name"),
        origin=sample.origin,
        parts=[Part(shown, columns, section="section")],
        note=sentences(*notes),
        values=values,
    )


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
