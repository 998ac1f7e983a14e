"""Tables 4 and 11: the mean group estimates of the return regressions."""

from typing import Any

import pandas as pd

from codefault.config.economy import VARIABLE_LABELS
from codefault.papers.pesaran2005.info import PortfolioInfo
from codefault.papers.pesaran2005.printed import TERM_KEYS, Printed
from codefault.report.numbers import number, with_error
from codefault.report.table import Column, Part, Table

SIGNS = {"all": "All firms", "positive": "Positive loadings", "negative": "Negative loadings"}
ERRORS = (
    "Round brackets hold the paper's kind of standard error, which takes firms as independent. "
    "The clustered error is our addition: it allows for residuals that move together within a "
    "quarter."
)


def term_label(term: str) -> str:
    variable = term.removeprefix("global ").removesuffix("*")
    name = "equity" if variable in ("market", "eq") else VARIABLE_LABELS.get(variable, variable)
    label = "foreign " * term.endswith("*") + "global " * term.startswith("global ") + name
    return label[0].upper() + label[1:] if label != variable or term == "intercept" else label


def mean_groups(
    model: str, estimates: pd.DataFrame, summary: dict[str, Any], printed: Printed
) -> tuple[pd.DataFrame, Part, dict[str, str]]:
    """A model's rows for the CSV, its typeset part, and its values for the prose."""
    data = estimates.loc[
        estimates["model"] == model,
        ["group", "term", "estimate", "stderr", "clustered_stderr", "firms"],
    ]
    cells: dict[str, dict[str, str]] = {}
    values, known, shares = {}, [], []
    everyone = data[data["group"] == "all"].set_index("term")["firms"]
    for row in data.itertuples():
        key = f"{model}_{TERM_KEYS.get(row.term)}"
        estimate, share = (key if row.group == "all" else "", f"{key}_{row.group}_share")
        line = cells.setdefault(row.term, {"term": term_label(row.term)})
        line[row.group] = with_error(row.estimate, row.stderr, 3) + printed.mark(estimate)
        line[f"{row.group}_firms"] = number(100 * row.firms / everyone[row.term], 0)
        line[f"{row.group}_firms"] += printed.mark(share, 100)
        known.append(printed.value(estimate))
        shares.append(printed.value(share))
        if row.group == "all":
            line["all_firms"] = number(row.firms)
            line["clustered"] = number(row.clustered_stderr, 3)
            if row.term in TERM_KEYS:
                values[TERM_KEYS[row.term]] = line["all"]
                values[f"{TERM_KEYS[row.term]}_clustered"] = line["clustered"]
    columns = {"term": Column("Factor")}
    for sign, title in SIGNS.items():
        columns[sign] = Column("Mean", group=title)
        if sign == "all":
            columns["clustered"] = Column("Clustered\nerror", group=title)
        columns[f"{sign}_firms"] = Column("Firms" if sign == "all" else "% of firms", group=title)
    if printed.numbers:
        data = data.assign(printed=known, printed_share=shares)
    fit = summary["fit"][model]
    values["r2"] = number(fit["r2"], 3) + printed.mark(f"{model}_r2")
    r2 = {"group": "all", "term": "adjusted R2", "estimate": fit["r2"]}
    r2 |= {"printed": printed.value(f"{model}_r2")} if printed.numbers else {}
    return (
        pd.concat([data, pd.DataFrame([r2])]),
        Part(pd.DataFrame([*cells.values()]), columns),
        values,
    )


def table4(
    estimates: pd.DataFrame, summary: dict[str, Any], info: PortfolioInfo, printed: Printed
) -> Table:
    printed = printed.beside(info.origin)
    data, part, values = mean_groups("M0", estimates, summary, printed)
    values["domestic"] = number(summary["domestic"]) + printed.mark("domestic_equity_firms")
    values["factors"] = ", ".join(part.frame["term"].iloc[1:]).lower()
    parts = [part]
    note = (
        "Means of firms' least-squares loadings on the factors' quarterly changes. "
        f"{ERRORS} Splitting by sign selects on the estimate, so "
        "those subsets' errors are no test. Equity is the index, domestic or foreign, that fits "
        f"a firm better: the domestic one for {values['domestic']} of {summary['firms']:,} firms. "
        f"The mean adjusted R² is {values['r2']}. "
    )
    if summary["selection"]:
        chosen = pd.DataFrame(summary["selection"])
        kept = chosen.loc[chosen["dropped"] == 0, "term"]
        values["kept"] = ", ".join(kept.map(term_label)).lower()
        shown = chosen.assign(
            term=chosen["term"].map(term_label),
            outcome=[f"dropped at step {step}" if step else "kept" for step in chosen["dropped"]],
        )
        columns = {
            "term": Column("Candidate"),
            "estimate": Column("Mean", 3),
            "stderr": Column("Std. error", 3),
            "t": Column("t", 1),
            "outcome": Column("Outcome"),
        }
        parts.append(Part(shown, columns, f"Selection of factors at {100 * summary['level']:g}%"))
        data = pd.concat([data, chosen.drop(columns="t").assign(group="selection")])
        note += "The models use the factors that " + (
            "the selection keeps."
            if summary["selected"]
            else "the config names, whatever it selects."
        )
    else:
        note += f"No selection of factors is shown: the candidates {summary['selection_failure']}."
    return Table(
        caption="Mean group estimates of model M0",
        data=data,
        origin=info.origin,
        parts=parts,
        note=note + printed.note(),
        values=values,
    )


def table11(
    estimates: pd.DataFrame, summary: dict[str, Any], info: PortfolioInfo, printed: Printed
) -> Table:
    printed = printed.beside(info.origin)
    data, part, values = mean_groups("global", estimates, summary, printed)
    drawn = " The firms were simulated from model M0, not from this one." * info.simulated
    return Table(
        caption="Mean group estimates with global equity returns",
        data=data,
        origin=info.origin,
        parts=[part],
        note="Global equity is the PPP-weighted mean of the regions' indices. "
        f"{ERRORS} The mean adjusted R² is {values['r2']}.{drawn}{printed.note()}",
        values=values,
    )
