"""Checks of the numbers that the risk functions receive."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


def checked(
    name: str, values: ArrayLike, low: float = -np.inf, high: float = np.inf, hint: str = ""
) -> Floats:
    """`values` as floats, all finite and in [low, high]; otherwise an error that names them."""
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be numeric: {error}") from None
    bad = ~(np.isfinite(array) & (array >= low) & (array <= high))
    if bad.any():
        first = int(np.flatnonzero(bad)[0])
        place = f" at position {first} ({bad.sum()} such in all)" if array.ndim else ""
        bounds = f" and in [{low:g}, {high:g}]" if np.isfinite(low) else ""
        raise ValueError(f"{name} must be finite{bounds}{hint}: got {array.flat[first]:g}{place}")
    return array


def fractions(name: str, values: ArrayLike) -> Floats:
    return checked(name, values, 0, 1, hint=" (a fraction, not per cent)")


def broadcast(**arrays: Floats) -> tuple[Floats, ...]:
    """The arrays in one shape; otherwise an error that names each one's shape."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"the shapes do not match: {shapes}") from None
