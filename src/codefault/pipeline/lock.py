"""Keep two runs out of one output folder, with a lock that cannot outlive its run."""

import fcntl
import os
from pathlib import Path


def hold_lock(path: Path) -> None:
    """Lock `path` until this process ends, however it ends."""
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(path, os.O_CREAT | os.O_RDWR, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(descriptor)
        raise ValueError(f"another run is writing to {path.parent}; wait for it to end") from None
    except OSError:
        # Some cluster file systems have no locks. Every file is still written in one step.
        os.close(descriptor)
