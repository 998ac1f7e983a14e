"""A stand-in for the world economy of pesaran2005, simulated from a cointegrating global VAR."""

import logging
from typing import Any

import numpy as np
import pandas as pd

from codefault.config.economy import OIL, PAPER_REGIONS, PAPER_VARIABLES, WORLD, EconomyConfig
from codefault.models.gvar import ExplosiveError, RegionModel, fit_gvar
from codefault.models.gvar.weights import foreign_weights

log = logging.getLogger(__name__)

MAX_DRAWS = 200
DECIMALS = 8


def true_weights(estimates: dict[str, Any]) -> pd.DataFrame:
    rows = np.array([estimates["regions"][region]["trade_weights"] for region in PAPER_REGIONS])
    names = list(PAPER_REGIONS)
    return pd.DataFrame(rows / rows.sum(axis=1, keepdims=True), names, names)


def true_system(estimates: dict[str, Any]) -> tuple[np.ndarray, np.ndarray]:
    """F and P of x_t = F x_{t-1} + P e_t, for departures from trend and standard normal e."""
    variables = {region: own["domestic"] for region, own in estimates["regions"].items()}
    weights, sd = true_weights(estimates), np.array(estimates["innovation_sd"])
    identity, first, now, long_run = np.eye(len(sd)), 0, [], []
    for region, own in estimates["regions"].items():
        home = identity[first : (first := first + len(own["domestic"]))]
        link = np.vstack([home, foreign_weights(variables, weights, region, own["foreign"])])
        now.append(home - np.array(own["impact"]) @ link[len(home) :])
        alpha, beta = np.reshape(own["alpha"], (-1, len(home))), np.array(own["beta"])
        long_run.append(alpha.T @ beta.reshape(-1, len(link)) @ link)
    correlation = identity.copy()
    for place, row in enumerate(estimates["innovation_correlation"]):
        correlation[place, :place] = correlation[:place, place] = row
    spillover = np.linalg.inv(np.vstack(now))
    root = sd[:, None] * np.linalg.cholesky(correlation)
    return identity + spillover @ np.vstack(long_run), spillover @ root


def money(
    output: np.ndarray, rate: np.ndarray, adjustment: float, choices: dict[str, float], rng: Any
) -> np.ndarray:
    """Departures of log real money from trend, given those of output and the short rate."""
    excess = np.zeros(len(output))
    noise = choices["innovation_sd"] * rng.standard_normal(len(output))
    for t in range(1, len(output)):
        gap = excess[t - 1] + choices["semi_elasticity"] * rate[t - 1]
        excess[t] = excess[t - 1] - adjustment * gap + noise[t]
    return output + excess


def draw_regions(
    estimates: dict[str, Any], calibration: dict[str, Any], rng: np.random.Generator
) -> dict[str, pd.DataFrame]:
    """One history of every region, and of the oil price."""
    quarters = pd.period_range(calibration["start"], calibration["end"], freq="Q").astype(str)
    transition, root = true_system(estimates)
    path = np.zeros((len(quarters), len(root)))
    for t in range(1, len(path)):
        path[t] = transition @ path[t - 1] + root @ rng.standard_normal(len(root))
    time = np.arange(len(path)) - (len(path) - 1) / 2
    regions, first = {}, 0
    for region, own in estimates["regions"].items():
        names = own["domestic"]
        gaps = dict(zip(names, path.T[first : (first := first + len(names))], strict=True))
        trend = dict(zip(names, (own["mean"] + np.outer(time, own["growth"])).T, strict=True))
        if region != WORLD:
            related = calibration["ranks"][region] > len(own["beta"])
            speed = calibration["money"]["adjustment"] * related
            gaps["m"] = money(gaps["y"], gaps["r"], speed, calibration["money"], rng)
            trend["m"] = trend["y"]
        regions[region] = pd.DataFrame({name: trend[name] + gaps[name] for name in gaps}, quarters)
    return regions


def is_stable(
    regions: dict[str, pd.DataFrame], weights: pd.DataFrame, calibration: dict[str, Any]
) -> bool:
    """Whether the model of the paper's size, estimated on this history, is not explosive."""
    variables = {region: list(regions[region]) for region in PAPER_REGIONS}
    models = {
        region: RegionModel([*EconomyConfig().foreign_variables(region, variables), OIL], rank)
        for region, rank in calibration["ranks"].items()
    }
    try:
        system = fit_gvar(regions, weights, {**models, WORLD: RegionModel(rank=0)}).system
    except ExplosiveError:
        return False
    return system.largest_other_root <= calibration["largest_root"]


def country_series(
    regions: dict[str, pd.DataFrame], departure: float, rng: np.random.Generator
) -> pd.DataFrame:
    frames = []
    for region, members in PAPER_REGIONS.items():
        frame = regions[region]
        steps = rng.standard_normal((len(members), *frame.shape)) * frame.diff().std().to_numpy()
        walks = departure * steps.cumsum(axis=1)
        for country, walk in zip(members, walks - walks.mean(axis=0), strict=True):
            frames.append((frame + walk).assign(country=country, **{OIL: regions[WORLD][OIL]}))
    table = pd.concat(frames).rename_axis("quarter").reset_index()
    return table[["country", "quarter", *PAPER_VARIABLES, OIL]].round(DECIMALS)


def simulate(
    estimates: dict[str, Any], calibration: dict[str, Any], seed: int
) -> dict[str, pd.DataFrame]:
    """The tidy tables `series`, `trade` and `ppp` of 25 countries."""
    rng, weights = np.random.default_rng(seed), true_weights(estimates)
    for refused in range(MAX_DRAWS):
        regions = draw_regions(estimates, calibration, rng)
        if is_stable(regions, weights, calibration):
            if refused:
                log.info("the economy is draw %d: the others' estimates were unstable", refused + 1)
            break
    else:
        raise ValueError(f"none of {MAX_DRAWS} stand-in economies has a stable estimate")
    home = {country: region for region, members in PAPER_REGIONS.items() for country in members}
    size = {country: len(PAPER_REGIONS[region]) for country, region in home.items()}
    gdp = {one: 1e6 * estimates["regions"][home[one]]["ppp_weight"] / size[one] for one in home}
    years = calibration["weight_years"]
    trade = [
        (year, one, other, 0.1 * gdp[one] * weights.at[home[one], home[other]] / size[other])
        for year in years
        for one in home
        for other in home
        if home[one] != home[other]
    ]
    ppp = [(country, year, gdp[country]) for country in home for year in years]
    return {
        "series": country_series(regions, calibration["country_departure"], rng),
        "trade": pd.DataFrame(trade, columns=["year", "country", "partner", "trade"]).round(6),
        "ppp": pd.DataFrame(ppp, columns=["country", "year", "ppp_gdp"]).round(6),
    }
