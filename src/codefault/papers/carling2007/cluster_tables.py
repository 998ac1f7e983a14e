"""Tables 6b and 6c: the input-output clusters."""

import pandas as pd

from codefault.config.sectors import code_range
from codefault.data.info import PanelInfo
from codefault.report.numbers import number, percent
from codefault.report.table import Column, Part, Table

# An activity or a sector is named among a cluster's main ones from this share of its firms.
MAJOR_SHARE = 0.2
MINOR_ACTIVITIES = 3


def _industries(clusters: dict) -> pd.DataFrame:
    return pd.DataFrame.from_dict(clusters["industries"], orient="index").sort_index()


def _printed_cluster(code: str, printed: pd.DataFrame) -> str | None:
    for cluster, listed in zip(printed["cluster"], printed["codes"], strict=True):
        if any(low <= code[:2] <= high for low, high in map(code_range, listed.split())):
            return str(cluster)
    return None


def table6b(clusters: dict, printed: pd.DataFrame, info: PanelInfo) -> Table:
    industries, unmatched = _industries(clusters), clusters["unmatched"]
    groups = industries.reset_index(names="codes").groupby("cluster")
    data = groups.agg({"codes": " ".join, "rows": "sum"}).loc[clusters["order"]]
    data.loc[unmatched["cluster"], "rows"] += unmatched["rows"]
    data["share"] = data["rows"] / info.rows
    columns = {
        "cluster": Column("Cluster"),
        "codes": Column("Industry codes", width=0.4),
        "rows": Column("Rows", decimals=0),
        "share": Column("Share (%)", decimals=1, scale=100),
    }
    values = {"industries": number(len(industries)), "clusters": number(len(data))}
    if clusters["within_share"] is None:
        note = "The clusters come from the mapping that the config names."
    else:
        values["within_share"] = percent(clusters["within_share"])
        note = (
            "The algorithm is ours, since the paper prints none. These clusters keep "
            f"{values['within_share']} of the purchases between different industries within them."
        )
    if unmatched["rows"]:
        note += (
            f" The largest cluster takes the {number(unmatched['rows'])} rows whose code is "
            "missing or not listed."
        )
    if info.origin.standin:
        theirs = pd.Series({code: _printed_cluster(code, printed) for code in industries.index})
        table = pd.crosstab(industries["cluster"], theirs)
        paper = printed.astype({"cluster": str}).set_index("cluster")
        data["printed_cluster"] = table.idxmax(axis="columns")
        data["printed_rows"] = data["printed_cluster"].map(paper["rows"])
        data["printed_share"] = data["printed_cluster"].map(paper["share"] / 100)
        group = "Closest printed cluster"
        columns["printed_cluster"] = Column("No.", group=group)
        columns["printed_rows"] = Column("Rows", 0, group=group)
        columns["printed_share"] = Column("Share (%)", 1, 100, group=group)
        # A printed cluster that we split counts once, by its largest piece.
        matched = table.max(axis="columns").groupby(data["printed_cluster"]).max().sum()
        values["matched"] = number(matched)
        note += (
            f" Of {len(industries)} industries, {matched} are grouped as printed. The stand-in's "
            "input-output table has the printed clusters planted in it, so agreement does not "
            "confirm the paper."
        )
    return Table(
        caption="Industries in the input-output clusters",
        data=data,
        origin=info.origin,
        columns=columns,
        note=note,
        values=values,
    )


def _listed(shares: pd.Series) -> str:
    return "; ".join(f"{name} ({percent(share, 0)})" for name, share in shares.items())


def table6c(clusters: dict, codes: pd.DataFrame, printed: pd.DataFrame, info: PanelInfo) -> Table:
    industries = _industries(clusters)
    if info.origin.standin:
        industries = industries.rename(index=codes.set_index("code")["activity"].to_dict())
    records = []
    for cluster in filter(clusters["overlap"].__contains__, clusters["order"]):
        sectors = pd.Series(clusters["overlap"][cluster])
        firms = industries.loc[industries["cluster"] == cluster, "firms"]
        activities, overlap = (
            (counts[counts > 0] / sectors.sum()).sort_values(ascending=False, kind="stable")
            for counts in (firms, sectors)
        )
        major, main = (max(1, (shares >= MAJOR_SHARE).sum()) for shares in (activities, overlap))
        records.append(
            {
                "cluster": cluster,
                "major": _listed(activities.iloc[:major]),
                "minor": _listed(activities.iloc[major : major + MINOR_ACTIVITIES]),
                "overlap": _listed(overlap.iloc[:main]),
            }
        )
    data = pd.DataFrame(records)
    columns = {
        "cluster": Column("Cluster"),
        "major": Column("Major activities", width=0.25),
        "minor": Column("Minor activities", width=0.33),
        "overlap": Column("Overlap with sectors", width=0.28),
    }
    parts = [Part(data, columns)]
    if info.origin.standin:
        printed = printed.astype(str)
        parts.append(Part(printed, columns, "As printed, under the paper's numbers"))
        both = pd.concat({"ours": data, "printed": printed}, names=["source", None])
        data = both.droplevel(1)
    return Table(
        caption="Main activities of the input-output clusters",
        data=data,
        origin=info.origin,
        parts=parts,
        note="Shares are of the cluster's firms. The largest activity and sector are named, and "
        f"any other with {percent(MAJOR_SHARE, 0)} or more; the next {MINOR_ACTIVITIES} "
        "activities are the minor ones.",
    )
