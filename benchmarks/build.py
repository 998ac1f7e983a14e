"""Time a build from nothing on two cores, then a run with nothing to do.

python benchmarks/build.py                 # everything
python benchmarks/build.py carling2002     # only these papers, with their PDF
"""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SLOWEST_SHOWN = 12


def seconds(command: list[str]) -> float:
    started = time.perf_counter()
    run = subprocess.run(command, capture_output=True, text=True)
    if run.returncode:
        sys.exit(run.stderr[-3000:])
    return time.perf_counter() - started


def main(papers: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        command = [sys.executable, "-m", "snakemake", "--cores", "2", "--config"]
        command += [f"output_dir={scratch}", *([f"papers=[{', '.join(papers)}]"] if papers else [])]
        print(f"from nothing:  {seconds(command):6.1f} s")
        print(f"nothing to do: {seconds(command):6.1f} s")
        jobs = {
            log.stem: float(re.findall(r"finished in ([\d.]+) s", log.read_text())[-1])
            for log in Path(scratch, "build/logs").rglob("*.log")
        }
    print(f"{len(jobs)} jobs took {sum(jobs.values()):.1f} s in all. The slowest:")
    for name in sorted(jobs, key=jobs.__getitem__, reverse=True)[:SLOWEST_SHOWN]:
        print(f"  {jobs[name]:6.1f} s  {name}")


if __name__ == "__main__":
    main(sys.argv[1:])
