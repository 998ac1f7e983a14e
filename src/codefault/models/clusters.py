"""Clusters of industries that buy from each other."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from codefault.models.seeds import seeded

STARTS = 40
_TOLERANCE = 1e-10
# A breach of the size limits by a millionth of the total outweighs all purchases.
_PENALTY = 1e6


@dataclass(frozen=True, eq=False)
class Clusters:
    """`labels` number each industry's cluster from 1, largest first."""

    labels: pd.Series
    within_share: float


def cluster_industries(
    purchases: pd.DataFrame,
    count: int,
    *,
    sizes: pd.Series | None = None,
    size_limits: tuple[float, float] = (0.25, 3.0),
    seed: int = 0,
) -> Clusters:
    """Seek the `count` clusters c(i) that maximise the modularity  Σ_c (w_c − v_c²).

    Of all purchases between different industries, w_c is the share within cluster c, and v_c the
    mean of the shares that it buys and sells. Without the second term, one cluster would gather
    every small industry.

    Each cluster's share of `sizes` (by default, of the industries) must lie within
    `size_limits` times 1 / count; an industry above the upper limit raises it to its own size.
    Industries are moved and swapped until nothing gains, from one agglomerative and many random
    starts, so the result is a local maximum. `within_share` is Σ_c w_c.
    """
    flows, share = _checked(purchases, count, sizes)
    if not 0 <= size_limits[0] <= 1 <= size_limits[1]:
        raise ValueError(f"size_limits must lie on either side of 1, not at {size_limits}")
    total = flows.sum(axis=1)
    excess = flows - np.outer(total, total) / 2
    np.fill_diagonal(excess, 0)  # the same for every partition
    search = _Search(
        excess, share, count, size_limits[0] / count, max(size_limits[1] / count, share.max())
    )
    rng = seeded(seed)
    starts = [rng.permutation(len(flows)) % count for _ in range(STARTS)]
    best = max(map(search.climb, [_agglomerate(flows, count), *starts]), key=search.value)
    held = np.bincount(best, share)
    if search.breach(held).any():
        raise ValueError(
            f"found no {count} clusters that each hold {search.low:.1%} to {search.high:.1%} of "
            "the total size; ask for fewer clusters or widen size_limits"
        )
    rank = np.argsort(np.argsort(-held, kind="stable")) + 1
    return Clusters(pd.Series(rank[best], purchases.index, name="cluster"), _within(flows, best))


def _within(flows: np.ndarray, labels: np.ndarray) -> float:
    return float(flows[labels[:, None] == labels].sum() / 2)


def _checked(
    purchases: pd.DataFrame, count: int, sizes: pd.Series | None
) -> tuple[np.ndarray, np.ndarray]:
    """Symmetric flows, of which each pair counts once to a total of one, and shares of size."""
    names = purchases.index
    if not (names.is_unique and purchases.columns.is_unique) or set(names) != set(purchases):
        odd = sorted(map(str, set(names) ^ set(purchases))) or ["a repeated name"]
        raise ValueError(
            f"purchases must have each industry once as row and as column: see {', '.join(odd)}"
        )
    if not 2 <= count <= len(names):
        raise ValueError(f"{len(names)} industries cannot form {count} clusters")
    flows = purchases[names].to_numpy(float, copy=True)
    for row, column in np.argwhere(~(np.isfinite(flows) & (flows >= 0))):
        raise ValueError(
            f"purchases must be finite and not negative: {names[column]} buys "
            f"{flows[row, column]} from {names[row]}"
        )
    np.fill_diagonal(flows, 0)
    if not flows.any():
        raise ValueError("purchases has none between different industries")
    size = np.ones(len(names)) if sizes is None else sizes.reindex(names).to_numpy(float)
    if not (np.isfinite(size) & (size >= 0)).all() or not size.any():
        raise ValueError("sizes must hold a number of 0 or more for every industry, not all 0")
    return (flows + flows.T) / flows.sum(), size / size.sum()


def _agglomerate(flows: np.ndarray, count: int) -> np.ndarray:
    """Keep merging the two groups that trade most relative to the product of their totals."""
    labels, between = np.arange(len(flows)), flows.copy()
    total, alive = flows.sum(axis=1) + _TOLERANCE, np.ones(len(flows), bool)
    while alive.sum() > count:
        pairs = np.triu(np.outer(alive, alive), 1)
        closeness = np.where(pairs, between / np.outer(total, total), -1)
        kept, merged = divmod(int(closeness.argmax()), len(flows))
        between[kept] += between[merged]
        between[:, kept] += between[:, merged]
        total[kept] += total[merged]
        alive[merged], labels[labels == merged] = False, kept
    return np.unique(labels, return_inverse=True)[1]


@dataclass(frozen=True)
class _Search:
    flows: np.ndarray
    share: np.ndarray
    count: int
    low: float
    high: float

    def breach(self, held: np.ndarray) -> np.ndarray:
        return np.maximum(np.maximum(self.low - held, held - self.high) - _TOLERANCE, 0)

    def value(self, labels: np.ndarray) -> float:
        held = np.bincount(labels, self.share)
        # Rounded, so that the first of equally good starts wins on any processor.
        return round(_within(self.flows, labels) - _PENALTY * self.breach(held).sum(), 10)

    def climb(self, start: np.ndarray) -> np.ndarray:
        labels, everyone = start.copy(), np.arange(len(start))
        while True:
            held = np.bincount(labels, self.share)
            breach, own = self.breach(held), held[labels][:, None]
            pull = self.flows @ np.eye(self.count)[labels]
            gain = pull - pull[everyone, labels][:, None]
            own_breach, share = breach[labels][:, None], self.share[:, None]

            worse = self.breach(own - share) - own_breach + self.breach(held + share) - breach
            moves = gain - _PENALTY * worse
            moves[everyone, labels] = 0
            moves[np.bincount(labels)[labels] == 1] = 0  # no cluster is emptied
            if moves.max() > 100 * _TOLERANCE:
                industry, target = divmod(int(moves.argmax()), self.count)
                labels[industry] = target
                continue

            worse = self.breach(own - share + share.T) - own_breach
            half = gain[:, labels] - self.flows - _PENALTY * worse
            swaps = np.where(labels[:, None] == labels, 0, half + half.T)
            if swaps.max() <= 100 * _TOLERANCE:
                return labels
            pair = list(divmod(int(swaps.argmax()), len(labels)))
            labels[pair] = labels[pair[::-1]]
