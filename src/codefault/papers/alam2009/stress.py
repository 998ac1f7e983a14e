"""Figure 2: one industry's defaults when all the others are hit."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from codefault.config.alam2009 import SectorStressConfig
from codefault.data.info import PanelInfo
from codefault.models.errors import quoted
from codefault.papers.alam2009 import matrices
from codefault.papers.alam2009.matrices import OURS, PRINTED, Shocks
from codefault.report.figure import Canvas, Figure
from codefault.report.numbers import number, percent
from codefault.report.plots import draw_series, legend_above, log_axis, panels, set_title
from codefault.risk.dependence import approximate_pd, conditional_shock, pair_defaults

TRUE, FOURTH_ROOT, QUOTED = "GIS", "GIS, fourth-root shocks", "GIS, the paper's moments"
MEASURES = {"pd": "Marginal PD", "joint_pd": "Joint PD", "correlation": "Default correlation"}
FORMULAS = {"pd_eq6_printed": "As printed", "pd_eq6_corrected": "Corrected"}


def stressed_sector(shocks: Shocks, wanted: str | None) -> str:
    variances = matrices.diagonal(shocks.gis)
    if wanted is None:
        named = [name for name in variances.index if name.lower() == "manufacturing"]
        return named[0] if named else variances.where(variances > 0, np.inf).idxmin()
    if wanted not in variances:
        raise ValueError(
            f"alam2009.stress.sector: there is no sector '{wanted}'; after merging they are "
            f"{quoted(variances.index)}"
        )
    return wanted


def shock_laws(shocks: Shocks, sector: str, level: float) -> dict[str, tuple[float, float]]:
    """The mean and variance of the sector's shock under each model.

    The paper's "percentiles" are the normal quantile times each variance's fourth root.
    """
    others, quantile = matrices.diagonal(shocks.gis).drop(sector), special.ndtri(level)
    return {
        TRUE: conditional_shock(shocks.gis, sector, quantile * others**0.5),
        FOURTH_ROOT: conditional_shock(shocks.gis, sector, quantile * others**0.25),
        "NIC": (0.0, shocks.nic[sector]),
        "CID": (0.0, 0.0),
    }


def outcomes(predictors: np.ndarray, mean: float, variance: float) -> pd.DataFrame:
    # Beyond these log odds a probability is 0 or 1 to thirteen places.
    shifted = np.clip(predictors + mean, -30, 30)
    pair = pair_defaults(shifted, variance)
    return pd.DataFrame(
        {
            "shock_mean": mean,
            "shock_variance": variance,
            "predictor": predictors,
            "pd": pair.first,
            "joint_pd": pair.joint,
            "correlation": pair.correlation,
            "pd_eq6_printed": approximate_pd(shifted, variance, as_printed=True),
            "pd_eq6_corrected": approximate_pd(shifted, variance),
        }
    )


def figure2(
    fits: dict[str, Any],
    table1: pd.DataFrame,
    text: pd.DataFrame,
    info: PanelInfo,
    predictors: list[float],
    stress: SectorStressConfig,
) -> Figure:
    shown, grid = matrices.sources(fits, table1, info), matrices.predictor_grid(predictors)
    sector = stressed_sector(shown[OURS], stress.sector)
    laws = {name: shock_laws(shocks, sector, stress.level) for name, shocks in shown.items()}
    said = matrices.quoted_numbers(text)
    papers_case = table1["label"][said["stressed_industry"] - 1], said["stress_percentile"]
    if PRINTED in laws and (sector, stress.level) == papers_case:
        laws[PRINTED][QUOTED] = said["stress_mean"], said["stress_variance"]
    curves = {
        (source, sector, model): outcomes(grid, *law)
        for source, models in laws.items()
        for model, law in models.items()
    }
    keys = ["source", "sector", "model"]

    values = {"sector": sector, "level": percent(stress.level, 1).replace(".0%", "%")}
    values["predictor"] = number(grid[0])
    for source, models in laws.items():
        prefix, calm = "" if source == OURS else "printed_", curves[source, sector, "NIC"].iloc[0]
        for suffix, model in ("", TRUE), ("_fourth_root", FOURTH_ROOT):
            ratio = curves[source, sector, model]["pd"][0] / calm["pd"]
            values[f"{prefix}mean{suffix}"] = number(models[model][0], 2)
            values[f"{prefix}ratio{suffix}"] = number(ratio, 2)
        values[f"{prefix}variance"] = number(models[TRUE][1], 3)
        for column in FORMULAS:
            values[f"{prefix}{column}_error"] = percent(calm[column] / calm["pd"] - 1)
    note = (
        f"Each other sector's shock is at its {values['level']} quantile. The paper puts "
        "the fourth root of a variance in place of its square root. Joint PD and correlation are "
        "those of two firms with the same predictor. All are by quadrature, after the repair "
        "described under the previous figure; the last row sets the paper's eq. (6) against it."
    )
    if QUOTED in laws.get(PRINTED, {}):
        values |= _misprints(table1, said, sector)
        note += " The paper's moments are the conditional mean and variance that its text quotes."
    return Figure(
        caption=f"Defaults in the sector “{sector}”, given shocks to all the others",
        data=pd.concat(curves, names=[*keys, None]).reset_index(keys),
        origin=matrices.origin_of(shown, info),
        note=note,
        values=values,
        digits=5,
        draw=_draw,
    )


def _misprints(table1: pd.DataFrame, said: pd.Series, sector: str) -> dict[str, str]:
    """What the printed matrix and shocks give, taken at their word."""
    printed = matrices.printed_shocks(table1)
    others = table1[table1["label"] != sector].set_index("label")["industry"]
    given = others.map(lambda industry: said[f"stress_shock_{industry}"])
    precision = pd.DataFrame(np.linalg.inv(printed.gis), printed.gis.index, printed.gis.index)
    return {
        "smallest_eigenvalue": number(np.linalg.eigvalsh(printed.gis)[0], 4),
        "unrepaired_variance": number(1 / precision.loc[sector, sector], 4),
        "mean_at_quoted_shocks": number(
            conditional_shock(printed.repaired().gis, sector, given)[0], 2
        ),
        "quoted_mean": number(said["stress_mean"], 3),
        "quoted_variance": number(said["stress_variance"], 3),
    }


def _draw(data: pd.DataFrame) -> Canvas:
    groups = list(data.groupby("source", sort=False))
    count = 4 * len(groups)
    canvas, axes = panels(count, height=1.55 if count > 4 else 2.1, sharex=True)
    for place, (source, rows) in enumerate(groups):
        *upper, last = axes[place :: len(groups)]
        curves = rows.pivot(index="predictor", columns="model")
        models = {model: model for model in rows["model"].unique()}
        for axis, (column, title) in zip(upper, MEASURES.items(), strict=True):
            draw_series(axis, curves.index, curves[column], models)
            if column != "correlation":
                log_axis(axis)
            set_title(axis, f"{source}: {title}")
        for column, style in zip(FORMULAS, ("o-", "s--"), strict=True):
            error = 100 * (curves[column, "NIC"] / curves["pd", "NIC"] - 1)
            last.plot(curves.index, error, style, color="#555555", markevery=3)
        last.legend(last.lines, FORMULAS.values())
        set_title(last, f"{source}: Eq. (6) error, NIC (%)")
    canvas.supxlabel("Linear predictor (log odds of default)")
    legend_above(canvas)
    return canvas
