"""200,000 loss draws on 2,500 distinct firms, beside plain dense numpy.

The firms lie in 10 regions. Each loads on its region's equity and interest rate, and on oil.
"""

import tracemalloc

import numpy as np
from scipy.special import ndtri
from timing import best_of, speedup

from codefault.risk.merton import MertonModel, simulate_merton

FIRMS, REGIONS, DRAWS = 2_500, 10, 200_000


def portfolio() -> tuple[MertonModel, np.ndarray]:
    rng = np.random.default_rng(0)
    firm, region = np.arange(FIRMS), rng.integers(REGIONS, size=FIRMS)
    loadings = np.zeros((FIRMS, 2 * REGIONS + 1))
    loadings[firm, region] = rng.normal(0.9, 0.3, FIRMS)
    loadings[firm, REGIONS + region] = rng.normal(-3, 8, FIRMS)
    loadings[:, -1] = rng.normal(0.1, 0.15, FIRMS)
    correlation = np.eye(2 * REGIONS + 1)
    correlation[:REGIONS, :REGIONS] = 0.5 + 0.5 * np.eye(REGIONS)
    sd = np.repeat([0.17, 0.004, 0.25], [REGIONS, REGIONS, 1])
    covariance = correlation * np.outer(sd, sd)
    firm_sd = rng.lognormal(np.log(0.3), 0.3, FIRMS)
    total = np.sqrt(((loadings @ covariance) * loadings).sum(axis=1) + firm_sd**2)
    probability = rng.lognormal(0, 1.5, FIRMS)
    probability *= 0.00294 / probability.mean()  # the paper's mean PD
    model = MertonModel(
        mean=np.zeros(FIRMS),
        loadings=loadings,
        covariance=covariance,
        firm_sd=firm_sd,
        threshold=total * ndtri(probability),
    )
    return model, rng.dirichlet(np.full(FIRMS, 2))


def dense(model: MertonModel, exposure: np.ndarray) -> np.ndarray:
    """A normal for every firm and draw, in blocks that stay in the cache."""
    rng, block = np.random.default_rng(0), 100
    slopes = (model.loadings @ np.linalg.cholesky(model.covariance)).T / model.firm_sd
    limit = (model.threshold - model.mean) / model.firm_sd
    losses = np.empty(DRAWS)
    for start in range(0, DRAWS, block):
        returns = rng.standard_normal((block, FIRMS))
        returns += np.dot(rng.standard_normal((block, len(slopes))), slopes)
        losses[start : start + block] = (returns < limit) @ exposure
    return losses


def compare(name: str, model: MertonModel, exposure: np.ndarray) -> None:
    ours = best_of(lambda: simulate_merton(model, exposure, draws=DRAWS))
    peer = best_of(lambda: dense(model, exposure), repeats=1)
    tracemalloc.start()
    simulate_merton(model, exposure, draws=DRAWS)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"{name}; analytic expected loss {model.probability() @ exposure:.5%}")
    for label, timing in (("simulate_merton", ours), ("dense numpy", peer)):
        losses = timing.result
        tail = np.quantile(losses, 0.999)
        print(
            f"  {label:16}{timing}  EL {losses.mean():.5%}  UL {losses.std():.4%}  VaR {tail:.3%}"
        )
    print(f"  {speedup(ours, peer)}, with at most {peak / 2**20:.0f} MB of arrays")


if __name__ == "__main__":
    full, shares = portfolio()
    compare("One systematic draw, eq. (32)", full.one_factor(), shares)
    compare("Full covariance, eq. (26)", full, shares)
