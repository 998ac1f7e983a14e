"""Select the factors, and fit models M0 to M4 and the model with global equity."""

from typing import Any

import pandas as pd

from codefault.config.economy import OIL
from codefault.config.pesaran2005 import ReturnsConfig
from codefault.models.errors import EstimationError
from codefault.models.returns import (
    ReturnsFit,
    average_correlation,
    choose_factor,
    fit_returns,
    mean_group,
    select_factors,
)
from codefault.models.returns.clustered import clustered_mean_group
from codefault.models.returns.factors import EQUITY, FOREIGN_EQUITY, GLOBAL_EQUITY, factor_history
from codefault.papers.pesaran2005.economy import Economy
from codefault.report.numbers import rounded

MARKET = "market"
MARKETS = [EQUITY, FOREIGN_EQUITY]


def with_factors(
    returns: pd.DataFrame, firms: pd.DataFrame, economy: Economy, named: dict[str, list[str]]
) -> pd.DataFrame:
    """The returns beside their factors. `named` lists those under the keys that ask for them."""
    names = list(dict.fromkeys([*MARKETS, GLOBAL_EQUITY, *(n for v in named.values() for n in v)]))
    system, ppp = economy.system, economy.ppp_weights
    history = {r: factor_history(system, ppp, r, names) for r in firms["region"].unique()}
    data = returns.join(firms.filter(["region", "sector"]), on="firm")
    data = data.join(pd.concat(history), on=["region", "quarter"])
    if data[MARKETS].isna().all(axis=1).any():
        raise ValueError(f"the firms' returns need equity prices ({EQUITY}) in the economy")
    for key, factors in named.items():
        if absent := [name for name in factors if data[name].isna().all()]:
            raise ValueError(
                f"pesaran2005.returns.{key}: no firm's region has {', '.join(absent)}; "
                f"the economy has {', '.join(variables_of(economy, firms))}"
            )
        if equity := [name for name in factors if name in (*MARKETS, GLOBAL_EQUITY)]:
            raise ValueError(f"pesaran2005.returns.{key}: every model has equity; drop {equity[0]}")
    return data


def variables_of(economy: Economy, firms: pd.DataFrame) -> list[str]:
    variables = economy.system.variables
    own = [name for region in firms["region"].unique() for name in variables[region]]
    oil = [OIL for names in variables.values() if OIL in names]
    return [name for name in dict.fromkeys([*own, *oil]) if name != EQUITY]


def with_market(data: pd.DataFrame, others: list[str]) -> tuple[pd.DataFrame, pd.Series]:
    """The data with the equity index, domestic or foreign, that fits each firm better."""
    chosen = choose_factor(data, MARKETS, others)
    market = data[EQUITY].where(data["firm"].map(chosen) == EQUITY, data[FOREIGN_EQUITY])
    return data.assign(**{MARKET: market}), chosen


def estimates_of(fit: ReturnsFit, data: pd.DataFrame, by_firm: bool) -> pd.DataFrame:
    """A row for each group and term. Mean groups are all firms, and those of either sign.

    Only the mean of all firms has a clustered error, since a sign selects on the estimate.
    """
    if by_firm:
        signs = {"all": fit.params.notna(), "positive": fit.params > 0, "negative": fit.params <= 0}
        table = pd.concat({name: mean_group(fit.params[mask]) for name, mask in signs.items()})
        clustered = clustered_mean_group(fit, data, period="quarter")["stderr"]
        table["clustered_stderr"] = pd.concat({"all": clustered})
    else:
        table = pd.DataFrame({"estimate": fit.params.stack(), "stderr": fit.bse.stack()})
        table = table.join(fit.sigma.rename("sigma"), on=table.index.get_level_values(0))
    columns = ["estimate", "stderr", "clustered_stderr", "firms", "sigma"]
    return table.rename_axis(["group", "term"]).filter(columns)


def fit_models(
    returns: pd.DataFrame, firms: pd.DataFrame, economy: Economy, config: ReturnsConfig
) -> dict[str, Any]:
    candidates = variables_of(economy, firms) if config.candidates is None else config.candidates
    named = {
        "factors": config.factors or [],
        "candidates": candidates,
        "global_factors": config.global_factors,
    }
    data = with_factors(returns, firms, economy, named)
    selection, failure = pd.DataFrame(), ""
    try:
        general, _ = with_market(data, candidates)
        selection = select_factors(general, candidates, keep=[MARKET], level=config.level)
    except EstimationError as error:
        if config.factors is None:
            raise
        # The message names a firm, which no exhibit may.
        failure = "are collinear" if error.columns else "outnumber a firm's returns"
    factors = config.factors
    if factors is None:
        factors = [name for name in selection.index[selection["dropped"] == 0] if name != MARKET]
    data, chosen = with_market(data, factors)

    terms = [MARKET, *factors]
    fits = {
        "M0": fit_returns(data, terms),
        "M1": fit_returns(data, terms, by=None),
        "M2": fit_returns(data, terms, by=None, firm_effects=True),
        **({"M3": fit_returns(data, terms, by="sector")} if "sector" in data else {}),
        "M4": fit_returns(data, terms, by="region"),
        "global": fit_returns(
            data, [*dict.fromkeys([GLOBAL_EQUITY, *factors, *config.global_factors])]
        ),
    }

    def correlation(values: pd.Series) -> float:
        return average_correlation(values.set_axis(places).unstack("firm"))

    places = pd.MultiIndex.from_frame(data[["quarter", "firm"]])
    loadings, estimates, fitness = {}, {}, {}
    for model, fit in fits.items():
        by_firm = model in ("M0", "global")
        table = fit.firm_params.assign(sigma=fit.firm_sigma)
        if MARKET in table:
            market = table.pop(MARKET)
            table = table.assign(**{name: market.where(chosen == name) for name in MARKETS})
        loadings[model], estimates[model] = table, estimates_of(fit, data, by_firm)
        fitness[model] = {
            "r2": fit.group_rsquared_adj.mean() if by_firm else fit.rsquared_adj,
            "residual_correlation": correlation(fit.resid),
        }
    summary = {
        "fit": fitness,
        "rows": len(data),
        "firms": len(firms),
        "domestic": int((chosen == EQUITY).sum()),
        "return_correlation": correlation(data["return"]),
        "selection": selection.rename_axis("term").reset_index().to_dict("records"),
        "selection_failure": failure,
        "level": config.level,
        "selected": config.factors is None,
    }
    return {
        "loadings": rounded(pd.concat(loadings, names=["model", "firm"]), 7),
        "estimates": pd.concat(estimates, names=["model"]).reset_index(),
        "summary": summary,
    }
