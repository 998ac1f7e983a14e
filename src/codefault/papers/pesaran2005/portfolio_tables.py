"""Tables 2a, 2b and 3: the portfolio by region, by industry and by rating."""

import pandas as pd

from codefault.config.pesaran2005 import MertonLossConfig, RatingsConfig
from codefault.papers.pesaran2005.info import PortfolioInfo
from codefault.papers.pesaran2005.printed import Printed
from codefault.report.numbers import number, percent, with_error
from codefault.report.table import Column, Part, Table

TOTAL = "All firms"
COUNTS = {"firms": Column("Firms"), "exposure": Column("Exposure (%)", 1, 100)}
RETURNS = {
    "mean": Column("Mean", 1, 100, group="Quarterly return (%)"),
    "sd": Column("Std. dev.", 1, 100, group="Quarterly return (%)"),
}


def tally(firms: pd.DataFrame, by: str, order: list[str]) -> pd.DataFrame:
    def of(keys: pd.Series) -> pd.DataFrame:
        return firms.groupby(keys).agg(
            firms=("exposure", "size"),
            exposure=("exposure", "sum"),
            first_return=("first", "min"),
            quarters=("quarters", "mean"),
            mean=("mean", "mean"),
            sd=("sd", "mean"),
        )

    groups = of(firms[by])
    groups = groups.loc[[name for name in order if name in groups.index]]
    return pd.concat([groups, of(pd.Series(TOTAL, firms.index))]).rename_axis(by).reset_index()


def table2a(firms: pd.DataFrame, info: PortfolioInfo, printed: Printed) -> Table:
    yearly = percent(4 * firms["exposure"] @ firms["mean"])
    yearly += printed.beside(info.origin).mark("unconditional_return", 100, "%")
    data = tally(firms, "region", info.regions)
    return Table(
        caption="The portfolio by region",
        data=data,
        origin=info.origin,
        columns={
            "region": Column("Region"),
            **COUNTS,
            "first_return": Column("First return"),
            "quarters": Column("Quarters", 0),
            **RETURNS,
        },
        note=" ".join(
            ["Quarters and the moments of log returns are means over firms.", *info.notes]
        ),
        values={
            "firms": number(len(firms)),
            "regions": number(len(data) - 1),
            "first": firms["first"].min(),
            "last": info.last_quarter,
            "return": yearly,
            **({"simulated": ""} if info.simulated else {}),
        },
    )


def table2b(firms: pd.DataFrame, info: PortfolioInfo) -> Table:
    if "sector" not in firms:
        firms = firms.assign(sector="Not given")
    return Table(
        caption="The portfolio by industry",
        data=tally(firms, "sector", sorted(set(firms["sector"]))).drop(columns="first_return"),
        origin=info.origin,
        columns={"sector": Column("Industry"), **COUNTS, **RETURNS},
        note="The moments of log returns are means over firms.",
    )


def table3(
    firms: pd.DataFrame,
    probabilities: pd.DataFrame,
    info: PortfolioInfo,
    printed: Printed,
    ratings: RatingsConfig,
    config: MertonLossConfig,
) -> Table:
    printed = printed.beside(info.origin)
    held = firms.groupby("rating")["exposure"].agg(firms="size", exposure="sum")
    data = probabilities.join(held.reindex(info.ratings, fill_value=0), on="rating")
    data["el"] = config.lgd * data["exposure"] * data["pd"]
    last = data[data["quarters"] == config.horizon].set_index("rating")
    shown = (
        last[["firms"]]
        .map(number)
        .assign(
            exposure=last["exposure"].map(lambda share: number(100 * share, 1)),
            years=last["firm_years"].map(lambda years: number(years, 0)),
            defaults=last["defaults"].map(number),
            el=last["el"].map(lambda loss: number(1e4 * loss, 2)),
        )
    )
    totals = data.assign(pd=data["exposure"] * data["pd"]).groupby("quarters")[["pd", "el"]].sum()
    for quarters, rows in data.groupby("quarters"):
        shown[quarters] = [
            with_error(1e4 * row.pd, 1e4 * row.stderr, 3 if row.pd < 1e-4 else 1)
            + "*" * row.floored
            for row in rows.itertuples()
        ]
    loss = totals.loc[config.horizon, "el"]
    bottom = {"firms": number(len(firms)), "exposure": "100.0"}
    bottom["el"] = number(1e4 * loss, 2) + printed.mark("unconditional_el", 1e4)
    shown.loc["Portfolio"] = bottom | {q: number(1e4 * p, 1) for q, p in totals["pd"].items()}
    columns = {
        "rating": Column("Rating"),
        "years": Column("Firm-years", group="Rating data"),
        "defaults": Column("Defaults", group="Rating data"),
        **{q: Column(str(q), group="PD within so many quarters (bp)") for q in totals.index},
        "firms": Column("Firms", group="Portfolio"),
        "exposure": Column("Share (%)", group="Portfolio"),
        "el": Column("EL (bp)", group="Portfolio"),
    }
    method = "transition counts by the EM algorithm" if ratings.transitions else "rating durations"
    unordered = ""
    if not last["pd"].is_monotonic_increasing:
        unordered = " In these data a lower rating does not always have a higher PD."
    portfolio = totals.reset_index().assign(rating="Portfolio", firms=len(firms), exposure=1.0)
    return Table(
        caption="Default probabilities by rating, and the unconditional expected loss",
        data=pd.concat([data, portfolio], ignore_index=True),
        origin=info.origin,
        parts=[Part(shown.reset_index().fillna(""), columns)],
        note=f"From a Markov generator fitted to {method}; standard errors in round brackets. "
        f"A star marks the floor of {1e4 * ratings.floor:g} basis points (bp) a year. "
        f"Expected loss (EL) is over {config.horizon} quarters, with a loss given default of "
        f"{percent(config.lgd, 0)}.{unordered}{printed.note()}",
        values={
            "el": percent(loss, 3) + printed.mark("unconditional_el", 100, "%"),
            "method": method,
            "floor": f"{1e4 * ratings.floor:g}",
            "horizon": number(config.horizon),
        },
    )
