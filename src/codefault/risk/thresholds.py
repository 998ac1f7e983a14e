"""The returns below which firms default, inferred from their ratings' PDs."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from codefault.risk.checks import Floats, broadcast, checked, fractions
from codefault.risk.innovations import innovation_cdf, innovation_quantile
from codefault.risk.labels import aligned

Rule = Literal["threshold", "distance"]
_HALVINGS = 64


def default_thresholds(
    probability: ArrayLike,
    mean: ArrayLike,
    sd: ArrayLike,
    *,
    rule: Rule = "threshold",
    rating: ArrayLike | None = None,
    exposure: ArrayLike = 1.0,
    degrees_of_freedom: float | None = None,
) -> Floats:
    """Each firm's threshold λ, given the PD π of its rating and its return's mean and sd.

    All are for the whole horizon. With F the distribution of the innovations,

        rule="distance":   λ_j = mean_j + sd_j F⁻¹(π)
        rule="threshold":  Σ_j w_j F((λ - mean_j) / sd_j) = π  within each rating,

    where w are shares of the rating's exposure: eqs. (7) and (9) of Pesaran, Schuermann and
    Treutler (2005). Without `rating`, firms with the same PD form a class.
    """
    if rule not in ("threshold", "distance"):
        raise ValueError(f"rule must be 'threshold' or 'distance': got {rule!r}")
    probability, mean, sd, exposure, rating = aligned(
        probability=probability, mean=mean, sd=sd, exposure=exposure, rating=rating
    )
    probability, mean, sd, exposure = broadcast(
        probability=np.atleast_1d(fractions("probability", probability)),
        mean=checked("mean", mean),
        sd=checked("sd", sd, 0),
        exposure=checked("exposure", exposure, 0),
    )
    if ((probability == 0) | (probability == 1)).any():
        raise ValueError("a PD of 0 or 1 has no finite threshold: set a floor on the PDs")
    if (sd == 0).any():
        raise ValueError(f"sd must be positive: got 0 at position {np.argmin(sd)}")
    own = mean + sd * innovation_quantile(probability, degrees_of_freedom)
    if rule == "distance":
        return own
    labels = probability if rating is None else np.asarray(rating)
    if labels.shape != own.shape:
        raise ValueError(f"rating must hold one value a firm: got the shape {labels.shape}")
    thresholds = np.empty_like(own)
    for label in dict.fromkeys(labels.tolist()):
        member = labels == label
        if not exposure[member].any():
            raise ValueError(f"rating {label} has no exposure, so its threshold is undetermined")
        # The root lies between the members' own thresholds.
        low, high = own[member].min(), own[member].max()
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            implied = innovation_cdf((middle - mean[member]) / sd[member], degrees_of_freedom)
            too_high = exposure[member] @ (implied - probability[member]) > 0
            low, high = (low, middle) if too_high else (middle, high)
        thresholds[member] = low
    return thresholds
