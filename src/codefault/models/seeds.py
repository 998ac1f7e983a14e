"""Random generators from the seeds that callers give."""

import numpy as np

Seed = int | np.random.SeedSequence | np.random.Generator


def seeded(seed: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(f"seed must be a whole number of at least 0, not {seed!r}") from None
