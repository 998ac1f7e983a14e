"""The divergences behind the decomposition of default risk."""

import pandas as pd

from codefault.papers.koopman2012.nested import KINDS, failures, fitted, largest
from codefault.papers.koopman2012.stored import Estimates, Sample
from codefault.report.wording import sentences
from codefault.risk.decomposition import divergence

METHODS = {
    "nested": "Each step is a model fitted anew, at its smoothed factors.",
    "full": "Each step switches on more of the largest model's smoothed factors.",
}


def divergences(sample: Sample, fits: list[Estimates], method: str) -> dict[str, pd.DataFrame]:
    """Period by count series, under `static` and then under the kinds that each step adds."""
    if method == "full":
        fit = largest(fits)
        kinds = tuple(kind for kind in KINDS if fit.of_kind(kind))
        steps = enumerate(("static", *kinds))
        signals = {name: fit.signals(sample, kinds[:step]) for step, name in steps}
    else:
        signals, before = {}, set()
        for fit in fitted(fits):
            added = [kind for kind in KINDS if fit.of_kind(kind) and kind not in before]
            signals[" and ".join(added) or "static"] = fit.signals(sample)
            before |= set(added)
    return {
        name: pd.DataFrame(
            divergence(sample.defaults, sample.at_risk, signal), signal.index, signal.columns
        )
        for name, signal in signals.items()
    }


def by_series(sample: Sample, fits: list[Estimates], method: str) -> pd.DataFrame:
    steps = divergences(sample, fits, method)
    return pd.DataFrame({name: each.sum() for name, each in steps.items()})


def method_note(sample: Sample, fits: list[Estimates], method: str) -> str:
    return sentences(
        METHODS[method],
        "" if len(sample.about) else "With no macro series, frailty holds the business cycle too.",
        failures(fits),
    )
