"""Table A1: posterior intervals of the GIS covariance, under two priors."""

from typing import Any

import numpy as np
import pandas as pd

from codefault.data.info import PanelInfo
from codefault.papers.alam2009 import matrices
from codefault.papers.alam2009.triangles import triangle
from codefault.report.numbers import number
from codefault.report.table import Column, Part, Table

PRIORS = {"paper": "The paper's prior", "weak": "A weaker prior"}
DIAGNOSTICS = {
    "prior": Column("Prior"),
    "rhat": Column("Largest\nR-hat", decimals=3),
    "bulk_ess": Column("Bulk", decimals=0, group="Least effective size"),
    "tail_ess": Column("Tails", decimals=0, group="Least effective size"),
    "mc_error": Column("Largest Monte\nCarlo error", decimals=3),
    "inside": Column("Laplace estimates\ninside", decimals=0),
}


def table_a1(
    paper: dict[str, Any],
    weak: dict[str, Any],
    fits: dict[str, Any],
    printed: pd.DataFrame,
    table1: pd.DataFrame,
    info: PanelInfo,
) -> Table:
    laplace, labels = matrices.matrix_of(fits["gis"]), table1.set_index("industry")["label"]
    printed = printed.assign(row=printed["row"].map(labels), column=printed["column"].map(labels))
    values = {key: number(paper[key]) for key in ("rows", "defaults", "chains", "draws")}
    values |= {
        "weak_scale": f"{weak['prior_scale']:g}",
        "entries": number(np.tri(len(laplace)).sum()),
    }
    sentences = [
        f"From the 2.5th to the 97.5th percentile, on a case-control sample of {values['rows']} "
        f"rows with {values['defaults']} defaults; {values['chains']} chains of {values['draws']} "
        "draws. The diagnostics cover every coefficient and every entry."
    ]
    if is_comparable := matrices.comparable(fits, table1, info):
        sentences.append("Square brackets hold the paper's intervals.")
        estimates = _lookup(matrices.printed_shocks(table1).gis, printed)
        values["printed_below"] = number((estimates < printed["lower"]).sum())

    frames, parts, checks = [], [], []
    for key, run in {"paper": paper, "weak": weak}.items():
        if "failure" in run:
            sentences.append(f"{PRIORS[key]} gave no result: {run['failure']}.")
            frames.append(pd.DataFrame([{name: run[name] for name in ("prior_scale", "failure")}]))
            continue
        entries = pd.DataFrame({"prior_scale": run["prior_scale"], **run["entries"]})
        entries["laplace"] = _lookup(laplace, entries)
        if is_comparable and key == "paper":
            ends = printed.set_index(["row", "column"]).add_prefix("printed_")
            entries = entries.join(ends, on=["row", "column"])
        frames.append(entries)
        title = f"{PRIORS[key]}: inverse Wishart with scale {run['prior_scale']:g} × I"
        parts += triangle(title, list(laplace.index), _cells(entries))
        inside = entries["laplace"].between(entries["lower"], entries["upper"]).sum()
        error = entries.filter(like="mc_error").to_numpy().max()
        checks.append(run | {"prior": PRIORS[key], "inside": inside, "mc_error": error})
        values |= {
            f"{key}_rhat": number(run["rhat"], 3),
            f"{key}_ess": number(min(run["bulk_ess"], run["tail_ess"])),
            f"{key}_inside": number(inside),
            f"{key}_variance": number(entries.query("row == column")["median"].mean(), 3),
        }
        if not run["mixed"]:
            values["unmixed"] = ""
            sentences.append(
                f"Under {PRIORS[key].lower()} the chains have not mixed (R-hat should be under "
                "1.01, and effective sizes at least 400): raise alam2009.chains.draws."
            )
    if checks:
        parts.append(Part(pd.DataFrame(checks), DIAGNOSTICS))
    return Table(
        caption="95% posterior intervals of the GIS covariance",
        data=pd.concat(frames).rename(columns={"row": "sector", "column": "other_sector"}),
        origin=info.origin,
        columns={"prior_scale": Column("Prior scale"), "failure": Column("Failure", width=0.7)},
        parts=parts,
        note=" ".join(sentences),
        values=values,
    )


def _lookup(matrix: pd.DataFrame, entries: pd.DataFrame) -> np.ndarray:
    return np.array(
        [matrix.loc[pair] for pair in zip(entries["row"], entries["column"], strict=True)]
    )


def _cells(entries: pd.DataFrame) -> dict[tuple[str, str], list[str]]:
    cells = {}
    for entry in entries.to_dict("records"):
        lines = [f"{number(entry['lower'], 2)}, {number(entry['upper'], 2)}"]
        if "printed_lower" in entry:
            lines.append(f"[{entry['printed_lower']:.2f}, {entry['printed_upper']:.2f}]")
        cells[entry["row"], entry["column"]] = lines
    return cells
