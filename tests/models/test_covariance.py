import numpy as np
import pytest
from statsmodels.stats.correlation_tools import clip_evals

from codefault.models.covariance import nearest_positive_definite


@pytest.mark.parametrize("seed", range(5))
def test_repair_agrees_with_statsmodels(seed):
    noise = np.random.default_rng(seed).normal(size=(6, 6))
    matrix = noise + noise.T
    least = 1e-3 * np.linalg.eigvalsh(matrix)[-1]
    repaired = nearest_positive_definite(matrix)
    assert repaired == pytest.approx(clip_evals(matrix, least)[0])
    assert np.linalg.eigvalsh(repaired)[0] == pytest.approx(least)


def test_a_sound_matrix_is_unchanged():
    matrix = [[2.0, 0.3], [0.3, 1.0]]
    assert nearest_positive_definite(matrix).tolist() == matrix


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([1.0, 2.0], "square"),
        ([[1, np.nan], [0.2, 1]], "finite"),
        ([[1, 0], [0.2, 1]], "symmetric"),
        (-np.eye(2), "no positive eigenvalue"),
    ],
)
def test_bad_matrices_are_refused(matrix, message):
    with pytest.raises(ValueError, match=message):
        nearest_positive_definite(matrix)
