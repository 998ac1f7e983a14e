"""Group the panel's industry codes into input-output clusters."""

import logging
import re
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import ValidationError

from codefault.config.carling2007 import InputOutputConfig
from codefault.config.format import Format
from codefault.config.sectors import Sectors
from codefault.data import read_table
from codefault.data.labels import parse_labels
from codefault.data.numbers import parse_numbers
from codefault.data.sectors import assign_sectors
from codefault.models.clusters import cluster_industries

UNMATCHED = "no match"


def form_clusters(
    panel: Path, source: Path, config: InputOutputConfig, seed: int
) -> dict[str, Any]:
    """`source` is a mapping if the config names one, and otherwise an input-output table.

    A code that is missing, or in none of its industries, joins the cluster with most rows.
    """
    rows = pd.read_parquet(panel, columns=["firm", "sector", "industry_code"])
    codes, within = rows["industry_code"], None
    try:
        if config.mapping:
            cluster = _read_mapping(source, config.format)
            industry = industries_of(codes, list(cluster.index))
        else:
            purchases = _read_purchases(source, config.format)
            industry = industries_of(codes, list(purchases.index))
            sizes = industry.value_counts().reindex(purchases.index, fill_value=0)
            found = cluster_industries(
                purchases, config.clusters, sizes=sizes, size_limits=config.size_limits, seed=seed
            )
            cluster, within = found.labels.sort_values(kind="stable"), found.within_share
    except ValueError as problem:
        key = "mapping" if config.mapping else "file"
        raise ValueError(f"carling2007.input_output.{key} ({source}): {problem}") from problem
    cluster = cluster.astype(str)
    held = industry.value_counts()
    cluster[UNMATCHED] = str(held.groupby(cluster).sum().idxmax())
    if unmatched := int(held.get(UNMATCHED, 0)):
        logging.getLogger(__name__).warning(
            f"{unmatched:,} rows have no code that {source.name} lists; they join its largest "
            f"cluster, {cluster[UNMATCHED]}."
        )
    rows = rows.assign(industry=industry, cluster=industry.map(cluster))
    firms = rows.drop_duplicates("firm", keep="last")
    counts = {"cluster": cluster, "rows": held, "firms": firms["industry"].value_counts()}
    industries = pd.DataFrame(counts, cluster.index).fillna(0).astype({"rows": int, "firms": int})
    of_code = rows.drop_duplicates("industry_code").set_index("industry_code")["cluster"]
    return {
        "order": list(cluster.unique()),
        "of_code": of_code.to_dict(),
        "industries": industries.drop(UNMATCHED).to_dict("index"),
        "unmatched": {"cluster": cluster[UNMATCHED], "rows": unmatched},
        "overlap": pd.crosstab(firms["cluster"], firms["sector"]).to_dict("index"),
        "within_share": within,
    }


def industries_of(codes: pd.Series, industries: list[str]) -> pd.Series:
    """Each row's industry, where an industry is named by leading digits or a range of them."""
    try:
        groups = {name: [name] for name in industries}
        config = Sectors(groups=groups, other=UNMATCHED, missing=UNMATCHED)
    except ValidationError as error:
        raise ValueError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None
    industry = pd.Series(assign_sectors(codes, config)[0], codes.index)
    if (share := (industry == UNMATCHED).mean()) > 0.5:
        raise ValueError(
            f"{share:.0%} of the panel's rows have a code that it does not list; its codes must "
            f"be leading digits of the panel's, such as {codes.mode()[0]!r}"
        )
    return industry


def _read_purchases(path: Path, format: Format) -> pd.DataFrame:
    table = read_table(path, infer=False, **format.options())
    sellers = parse_labels(table.iloc[:, 0])
    if sellers.isna().any():
        raise ValueError("a row has no code in the first column")
    flows = {buyer: parse_numbers(table[buyer]) for buyer in table.columns[1:]}
    return pd.DataFrame(flows, list(sellers))


def _read_mapping(path: Path, format: Format) -> pd.Series:
    table = read_table(path, columns=["cluster", "codes"], infer=False, **format.options())
    table = table.apply(parse_labels)
    if table.empty or table.isna().any(axis=None):
        raise ValueError("every row needs a `cluster` and its `codes`")
    pairs = [
        (code, cluster)
        for cluster, listed in table.itertuples(index=False)
        for code in re.findall(r"[^\s,;]+", listed)
    ]
    mapping = pd.Series([cluster for _, cluster in pairs], [code for code, _ in pairs])
    if len(twice := mapping.index[mapping.index.duplicated()]):
        raise ValueError(f"the code {twice[0]!r} stands twice")
    return mapping
