import itertools

import numpy as np
import pandas as pd
import pytest

from codefault.models.clusters import cluster_industries


def same_partition(one, other):
    return len(set(zip(one, other, strict=True))) == len(set(one)) == len(set(other))


@pytest.mark.parametrize("seed", range(3))
def test_planted_blocks_of_unequal_size_are_recovered(seed):
    rng = np.random.default_rng(seed)
    block = rng.permutation(np.repeat(range(5), [4, 5, 7, 9, 12]))
    flows = np.where(block[:, None] == block, 12, 1) * rng.lognormal(0, 0.5, (37, 37))
    found = cluster_industries(pd.DataFrame(flows), 5, size_limits=(0.5, 2))
    assert same_partition(found.labels, block)
    assert list(found.labels.value_counts().index) == [1, 2, 3, 4, 5]


@pytest.mark.parametrize("seed", range(4))
def test_the_search_finds_the_best_of_all_partitions(seed):
    rng = np.random.default_rng(seed)
    flows, sizes = rng.lognormal(0, 1, (8, 8)), rng.uniform(1, 3, 8)
    between = flows * (1 - np.eye(8))
    labels = np.array(list(itertools.product(range(3), repeat=8)))
    shares = sizes @ np.eye(3)[labels] / sizes.sum()
    allowed = labels[((shares >= 0.6 / 3) & (shares <= 1.4 / 3)).all(axis=1)]
    within = ((allowed[:, :, None] == allowed[:, None]) * between).sum(axis=(1, 2))
    volume = (between.sum(axis=0) + between.sum(axis=1)) / 2 @ np.eye(3)[allowed]
    best = within[np.argmax(within - (volume**2).sum(axis=1) / between.sum())]
    shuffled = pd.DataFrame(flows).iloc[:, ::-1]
    found = cluster_industries(shuffled, 3, sizes=pd.Series(sizes), size_limits=(0.6, 1.4))
    assert found.within_share == pytest.approx(best / between.sum())


ONES = pd.DataFrame(np.ones((3, 3)), list("abc"), list("abc"))


@pytest.mark.parametrize(
    ("purchases", "options", "message"),
    [
        (ONES[["a", "b"]], {}, "row and as column: see c"),
        (ONES.assign(b=[1, 1, np.nan]), {}, "b buys nan from c"),
        (ONES * np.eye(3), {}, "none between"),
        (ONES, {"count": 4}, "cannot form 4"),
        (ONES, {"sizes": pd.Series({"a": 1})}, "every industry"),
        (ONES, {"sizes": pd.Series({"a": 98, "b": 1, "c": 1})}, "found no 2 clusters"),
    ],
)
def test_bad_input_is_named(purchases, options, message):
    with pytest.raises(ValueError, match=message):
        cluster_industries(purchases, **{"count": 2} | options)
