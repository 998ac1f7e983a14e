"""From countries to regions, and from trade to foreign variables."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

Regions = Mapping[str, Sequence[str]]
SUM_TOLERANCE = 1e-6


def label(region: str, variable: str) -> str:
    return f"{region}.{variable}"


def aggregate(
    countries: Mapping[str, pd.DataFrame], regions: Regions, ppp: pd.Series
) -> dict[str, pd.DataFrame]:
    """Each region's variables: PPP-weighted means over those of its countries that have them."""
    result = {}
    for region, members in regions.items():
        columns = {}
        for variable in dict.fromkeys(name for member in members for name in countries[member]):
            having = [member for member in members if variable in countries[member]]
            shares = ppp[having] / ppp[having].sum()
            columns[variable] = sum(shares[one] * countries[one][variable] for one in having)
        result[region] = pd.DataFrame(columns)
    return result


def trade_weights(flows: pd.DataFrame, regions: Regions) -> pd.DataFrame:
    """Each partner region's share of a region's trade. `flows` is country by partner."""
    region_of = {country: region for region, members in regions.items() for country in members}
    flows = flows.reindex(index=list(region_of), columns=list(region_of), fill_value=0.0)
    member = np.array([[region == own for own in region_of.values()] for region in regions], float)
    between = member @ flows.to_numpy(dtype=float) @ member.T
    np.fill_diagonal(between, 0)
    total = between.sum(axis=1)
    if closed := [region for region, trade in zip(regions, total, strict=True) if not trade > 0]:
        raise ValueError(f"{', '.join(closed)}: no trade with any other region")
    return pd.DataFrame(between / total[:, None], list(regions), list(regions))


def check_weights(weights: pd.DataFrame, regions: Sequence[str]) -> None:
    if unknown := [name for name in (*weights.index, *weights) if name not in regions]:
        raise ValueError(f"the trade weights name {unknown[0]}, which is not a region of the data")
    for region, row in zip(weights.index, weights.to_numpy(dtype=float), strict=True):
        if not (row >= 0).all():
            raise ValueError(f"{region}: a trade weight is negative or missing")
        if not row.any():
            raise ValueError(f"{region}: no trade with any other region")
        if abs(row.sum() - 1) > SUM_TOLERANCE:
            raise ValueError(f"{region}: the trade weights sum to {row.sum():.7g}, not 1")
        if row[weights.columns == region].any():
            raise ValueError(f"{region}: its trade weight on itself must be 0")


def mean_weights(variables: Regions, variable: str, shares: Mapping[str, float]) -> np.ndarray:
    """Weights on all variables that average one of them over the regions that have it."""
    weights = np.array(
        [
            shares.get(region, 0.0) if name == variable else 0.0
            for region, names in variables.items()
            for name in names
        ]
    )
    if not weights.sum() > 0:
        raise ValueError(f"no region with a positive weight has the variable '{variable}'")
    return weights / weights.sum()


def foreign_weights(
    variables: Regions, weights: pd.DataFrame, region: str, names: Sequence[str]
) -> np.ndarray:
    """The rows that make a region's foreign variables out of all variables.

    A variable that a single region has, such as the oil price, is taken as it is.
    """
    shares = weights.loc[region].to_dict() if region in weights.index else {}
    rows = []
    for name in names:
        having = [other for other, own in variables.items() if name in own]
        common = len(having) == 1 and having != [region]
        if not (common or shares):
            raise ValueError(f"{region}: no trade weights for this region")
        try:
            rows.append(mean_weights(variables, name, {having[0]: 1.0} if common else shares))
        except ValueError:
            raise ValueError(f"{region}: none of its trading partners has '{name}'") from None
    return np.reshape(rows, (len(names), sum(map(len, variables.values()))))
