"""Pandas arguments matched by label, so that no loan gets another's value."""

from typing import Any

import pandas as pd


def aligned(**arguments: Any) -> list[Any]:
    """The arguments, each pandas one in the order of the first that has the same axis.

    Axes pair off from the last, as in broadcasting. Labels that differ in more than their order
    are an error, unless one side is merely numbered from 0; then position decides.
    """
    leaders: dict[int, tuple[str, pd.Index]] = {}
    result = []
    for name, values in arguments.items():
        for back in range(values.ndim if isinstance(values, pd.Series | pd.DataFrame) else 0):
            axis: Any = values.ndim - 1 - back
            own = values.axes[axis]
            leader, labels = leaders.setdefault(back, (name, own))
            if own.equals(labels) or len(own) != len(labels):
                continue
            if own.is_unique and labels.is_unique and (order := own.get_indexer(labels)).min() >= 0:
                values = values.take(order, axis=axis)
            elif _numbered(labels):
                leaders[back] = name, own
            elif not _numbered(own):
                raise ValueError(
                    f"the labels of {name} do not match those of {leader} one to one; "
                    "pass arrays to match them by position"
                )
        result.append(values)
    return result


def _numbered(labels: pd.Index) -> bool:
    return labels.equals(pd.RangeIndex(len(labels)))
