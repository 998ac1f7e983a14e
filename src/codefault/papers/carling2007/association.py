"""Table A1's measures of association between a prediction and default."""

import numpy as np


def association(prediction: np.ndarray, default: np.ndarray) -> dict[str, float]:
    """With C concordant and D discordant pairs, X untied in the prediction and Y in default:

        gamma = (C − D) / (C + D),   tau-b = (C − D) / √(XY),   Somers' D = (C − D) / X.

    That D is the paper's, of default given the prediction; the reverse one, (C − D) / Y, is the
    accuracy ratio. A prediction that never varies has none of them.
    """
    prediction = np.asarray(prediction, float)
    _, rank = np.unique(prediction, return_inverse=True)
    rows, defaults = np.bincount(rank).astype(float), np.bincount(rank, default)
    if len(rows) < 2:
        return {}
    survivors = rows - defaults
    untied_x, untied_y = (rows.sum() ** 2 - rows @ rows) / 2, defaults.sum() * survivors.sum()
    concordant = defaults @ (survivors.cumsum() - survivors)
    discordant = untied_y - concordant - defaults @ survivors
    excess = concordant - discordant
    return {
        "gamma": excess / (concordant + discordant),
        "tau_b": excess / np.sqrt(untied_x * untied_y),
        "somers_d": excess / untied_x,
        "pearson": np.corrcoef(prediction, default)[0, 1],
        "accuracy_ratio": excess / untied_y,
    }
