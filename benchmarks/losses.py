"""Time 10,000 loss draws on 38,000 loans against dense numpy. The target is a ratio of 15.

Run: python benchmarks/losses.py
"""

import time

import numpy as np

from codefault.risk.losses import simulate_losses

LOANS, DRAWS, MEAN_PD = 38_000, 10_000, 0.006


def dense_losses(probability, exposure, *, draws, seed):
    """A uniform for every loan and draw, in blocks that stay in the cache."""
    rng = np.random.default_rng(seed)
    blocks = (rng.random((10, len(probability))) < probability for _ in range(draws // 10))
    return np.concatenate([block @ exposure for block in blocks])


def best_time(simulate, probability, exposure, repeats):
    """The least CPU time of several runs, each checked against the exact mean."""
    stderr = np.sqrt(probability * (1 - probability) @ exposure**2 / DRAWS)
    seconds = []
    for seed in range(repeats):
        start = time.process_time()
        losses = simulate(probability, exposure, draws=DRAWS, seed=seed)
        seconds.append(time.process_time() - start)
        if abs(losses.mean() - probability @ exposure) > 5 * stderr:
            raise SystemExit(f"{simulate.__name__} misses the expected loss")
    return min(seconds)


def main():
    rng = np.random.default_rng(0)
    risk = rng.lognormal(sigma=1.5, size=LOANS)
    probability = np.minimum(MEAN_PD * risk / risk.mean(), 1)
    exposure = rng.lognormal(sigma=2, size=LOANS)
    ours = best_time(simulate_losses, probability, exposure, repeats=5)
    dense = best_time(dense_losses, probability, exposure, repeats=3)
    print(f"{DRAWS:,} draws on {LOANS:,} loans, mean PD {probability.mean():.2%}")
    print(
        f"simulate_losses {ours:.3f} s, dense numpy {dense:.3f} s: {dense / ours:.1f} times faster"
    )


if __name__ == "__main__":
    main()
