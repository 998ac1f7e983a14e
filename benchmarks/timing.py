"""Timing that the benchmarks share."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple


class Timing(NamedTuple):
    wall: float
    cpu: float
    result: Any

    def __str__(self) -> str:
        return f"{self.wall:7.2f} s ({self.cpu:.2f} s of CPU)"


def best_of(work: Callable[[], Any], repeats: int = 3) -> Timing:
    """The quickest of several runs, which is the one least disturbed by other processes."""
    best = None
    for _ in range(repeats):
        wall, cpu = time.perf_counter(), time.process_time()
        result = work()
        timing = Timing(time.perf_counter() - wall, time.process_time() - cpu, result)
        if best is None or timing.wall < best.wall:
            best = timing
    if best is None:
        raise ValueError("repeats must be 1 or more")
    return best


def speedup(ours: Timing, peer: Timing) -> str:
    return f"{peer.wall / ours.wall:.1f} times the peer's speed ({peer.cpu / ours.cpu:.1f} by CPU)"
