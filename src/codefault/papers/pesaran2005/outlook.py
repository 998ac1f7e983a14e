"""Join the return models, the economy's forecasts and the ratings' PDs into Merton models."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from codefault.config.pesaran2005 import MertonLossConfig
from codefault.models.gvar.system import Forecast
from codefault.models.returns.factors import factor_weights
from codefault.papers.pesaran2005.economy import Economy
from codefault.risk.checks import Floats
from codefault.risk.innovations import innovation_cdf
from codefault.risk.merton import MertonModel, simulate_merton
from codefault.risk.thresholds import Rule, default_thresholds

DECIMALS = 10
# These two differ only in their thresholds.
REGRESSION = {"M1a": "M1", "M1b": "M1"}


def rating_pds(firms: pd.DataFrame, probabilities: pd.DataFrame, horizon: int) -> Floats:
    table = probabilities[probabilities["quarters"] == horizon].set_index("rating")
    return table["pd"][firms["rating"]].to_numpy()


@dataclass(frozen=True)
class Outlook:
    """The portfolio over the horizon, under one set of assumptions."""

    firms: pd.DataFrame
    loadings: pd.DataFrame
    probabilities: pd.DataFrame
    economy: Economy
    config: MertonLossConfig

    def moments(self) -> tuple[Floats, Floats]:
        """Each firm's unconditional mean and sd, from its own history whatever the model."""
        horizon = self.config.horizon
        return horizon * self.firms["mean"].to_numpy(), horizon**0.5 * self.firms["sd"].to_numpy()

    def thresholds(self, rule: Rule, *, rated: bool = True) -> Floats:
        """Without ratings, all firms form one class with the portfolio's PD."""
        exposure = self.firms["exposure"].to_numpy()
        probability = rating_pds(self.firms, self.probabilities, self.config.horizon)
        return default_thresholds(
            probability if rated else exposure @ probability,
            *self.moments(),
            rule=rule,
            rating=self.firms["rating"] if rated else None,
            exposure=exposure,
            degrees_of_freedom=self.config.degrees_of_freedom,
        ).round(DECIMALS)

    def unconditional_pds(self, rule: Rule) -> Floats:
        mean, sd = self.moments()
        return innovation_cdf((self.thresholds(rule) - mean) / sd, self.config.degrees_of_freedom)

    def models(self, name: str, cases: Sequence[tuple[Rule, Forecast]]) -> list[MertonModel]:
        """A return model under each pair of threshold rule and forecast."""
        fitted = self.loadings[self.loadings["model"] == REGRESSION.get(name, name)]
        fitted = fitted.set_index("firm").loc[self.firms.index]
        betas = fitted.drop(columns=["model", "intercept", "sigma"])
        system, ppp = self.economy.system, self.economy.ppp_weights
        weights, columns = [], []
        for region, rows in betas.groupby(self.firms["region"]):
            for factor, values in rows.dropna(axis=1, how="all").items():
                weights.append(factor_weights(system, ppp, region, factor))
                columns.append(values.reindex(betas.index).fillna(0))
        # Regions share the oil price and the global index.
        distinct, place = np.unique(weights, axis=0, return_inverse=True)
        loadings = np.column_stack(columns) @ np.eye(len(distinct))[place]
        horizon = self.config.horizon
        thresholds = {rule: self.thresholds(rule, rated=name != "M1a") for rule in dict(cases)}
        models = [
            MertonModel(
                mean=(
                    horizon * fitted["intercept"].to_numpy()
                    + loadings @ distinct @ forecast.change.to_numpy()
                ).round(DECIMALS),
                loadings=loadings,
                covariance=distinct @ forecast.cov.to_numpy() @ distinct.T,
                firm_sd=horizon**0.5 * fitted["sigma"].to_numpy(),
                threshold=thresholds[rule],
            )
            for rule, forecast in cases
        ]
        return [m.one_factor() for m in models] if self.config.systematic == "scalar" else models

    def pds(self, model: MertonModel) -> Floats:
        return model.probability(degrees_of_freedom=self.config.degrees_of_freedom)

    def expected_loss(self, model: MertonModel) -> float:
        """Eq. (30), as a share of exposure."""
        return self.config.lgd * float(self.firms["exposure"] @ self.pds(model))

    def main_source(self, model: MertonModel) -> dict[str, Any]:
        """The region that accounts for most of the expected loss, and its share."""
        by_region = (self.firms["exposure"] * self.pds(model)).groupby(self.firms["region"]).sum()
        return {
            "main_region": by_region.idxmax(),
            "main_share": (by_region / by_region.sum()).max(),
        }

    def simulate(self, models: Sequence[MertonModel], seed: int) -> Floats:
        return simulate_merton(
            models,
            self.firms["exposure"],
            draws=self.config.draws,
            seed=seed,
            degrees_of_freedom=self.config.degrees_of_freedom,
            lgd=self.config.lgd,
            lgd_sd=self.config.lgd_sd,
        )
