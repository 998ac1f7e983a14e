"""Table 1: the macro series."""

import pandas as pd

from codefault.papers.koopman2012.stored import Sample
from codefault.report.numbers import number
from codefault.report.table import Column, Table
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
