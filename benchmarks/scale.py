"""From a raw CSV file to fitted hazard and shock models and VaR, at two sizes, through Snakemake.

python benchmarks/scale.py                   # 1 and 10 million rows; needs 2 GB of disk
python benchmarks/scale.py 100000 1000000
"""

import json
import os
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv as arrow_csv
import yaml
from build import seconds

from codefault.models.links import LINKS

MOST_GROWTH, MOST_GB = 1.2, 8  # ten times the rows may take twelve times as long
TARGETS = ["carling2002_losses", "carling2007_fit"]
PERIODS, SECTORS, FIRMS_AT_A_TIME = 25, 7, 40_000
QUARTERS = [f"{1994 + t // 4}Q{t % 4 + 1}" for t in range(PERIODS)]
CONFIG = """
papers: [carling2002, carling2007]
panel:
  file: loans.csv
  columns: {exposure: exposure, rating: rating, sector: sector, loan_type: loan_type}
  default: {repeated: count}
  ratings: {classes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]}
  covariates:
    bank_remark: {kind: flag}
    payment_remark: {kind: flag}
    sales: {winsorize: [0.01, 0.99], missing: mean}
    earnings_ratio: {value: earnings / assets}
    inventory_ratio: {value: inventories / assets}
    debt_ratio: {value: debt / assets}
macro:
  output_gap: {file: macro.csv}
  expectations: {file: macro.csv}
  yield_spread: {file: macro.csv}
carling2007: {pseudo_likelihood: false}
"""
# Every job's interpreter imports this, and leaves through os._exit.
METER = """
import json, os, resource, sys, time
started, leave = time.perf_counter(), os._exit
def record(status):
    used = resource.getrusage(resource.RUSAGE_SELF)
    peak = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    job = [sys.argv[1], time.perf_counter() - started, used.ru_utime + used.ru_stime, peak]
    with open(os.path.join(os.path.dirname(__file__), "jobs.jsonl"), "a") as file:
        print(json.dumps(job), file=file)
    leave(status)
if "codefault.pipeline.step" in sys.orig_argv:
    os._exit = record
"""


def loans(firms: range, economy: np.ndarray) -> pa.Table:
    """These firms' rows, of which about 0.7% default. `economy` is period by sector."""
    rng, rows = np.random.default_rng(firms.start), len(firms) * PERIODS
    period, firm = np.divmod(np.arange(rows), len(firms))
    sector, loan_type = (rng.integers(n, size=len(firms))[firm] for n in (SECTORS, 3))
    assets, debt = rng.lognormal(8, 1, rows), rng.gamma(9, 0.08, rows)
    bank, payment = rng.binomial(1, [[0.003], [0.01]], (2, rows))
    eta = 2.8 * debt + 0.9 * bank + 2.6 * payment + 0.4 * loan_type + economy[period, sector] - 8
    amounts = {
        "exposure": assets * debt / 2,
        "assets": assets,
        "debt": assets * debt,
        "earnings": assets * rng.normal(0.1, 0.2, rows),
        "inventories": assets * rng.exponential(0.1, rows),
        "sales": rng.lognormal(1, 1.5, rows),
    }
    return pa.table(
        {
            "firm": pa.array([f"C{number:09}" for number in firms]).take(firm),
            "period": pa.array(QUARTERS).take(period),
            "sector": pa.array([f"Sector {number}" for number in range(SECTORS)]).take(sector),
            "loan_type": pa.array(["long", "mixed", "short"]).take(loan_type),
            "rating": (10 * debt + rng.normal(size=rows)).clip(1, 14).astype(int),
            "bank_remark": bank,
            "payment_remark": payment,
            **{name: values.round(2) for name, values in amounts.items()},
            "default": rng.binomial(1, LINKS["cloglog"].probability(eta)),
        }
    )


def write_study(folder: Path, rows: int) -> None:
    rng, config = np.random.default_rng(0), yaml.safe_load(CONFIG)
    macro = pd.DataFrame(rng.normal(size=(PERIODS, 3)), QUARTERS, list(config["macro"]))
    macro.round(4).to_csv(folder / "macro.csv", index_label="period")
    economy = macro.to_numpy() @ [[-0.3], [-0.1], [-0.2]] + rng.normal(0, 0.3, (PERIODS, SECTORS))
    firms = range(rows // PERIODS)
    with (folder / "loans.csv").open("wb") as file:
        for start in firms[::FIRMS_AT_A_TIME]:
            options = arrow_csv.WriteOptions(include_header=not start, quoting_style="none")
            arrow_csv.write_csv(loans(firms[start:][:FIRMS_AT_A_TIME], economy), file, options)
    config |= {"raw_dir": str(folder), "output_dir": str(folder)}
    (folder / "config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    (folder / "sitecustomize.py").write_text(METER)


def measure(rows: int) -> pd.DataFrame:
    """Each job's seconds and peak memory."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_study(folder, rows)
        command = ["env", f"PYTHONPATH={folder}{os.pathsep}{os.environ.get('PYTHONPATH', '')}"]
        command += [sys.executable, "-m", "snakemake", *TARGETS, "--cores", "1"]
        elapsed = seconds([*command, "--configfile", str(folder / "config.yaml")])
        records = map(json.loads, (folder / "jobs.jsonl").read_text().splitlines())
        jobs = pd.DataFrame(records, columns=["job", "wall", "cpu", "peak"]).set_index("job")
        size = (folder / "loans.csv").stat().st_size
    print(f"{rows:,} rows, {size / 1e6:,.0f} MB: {elapsed:.1f} s with Snakemake's own time")
    for job, wall, cpu, peak in jobs.itertuples():
        print(f"  {job:24} {wall:6.1f} s ({cpu:5.1f} s of CPU) {peak / 1e9:5.2f} GB", flush=True)
    return jobs


def main(few: int = 1_000_000, many: int = 10_000_000) -> None:
    small, large = measure(few), measure(many)
    print("Growth from the first size to the second:")
    for job in large.index:
        added = (large["peak"][job] - small["peak"][job]) / (many - few)
        times = large["cpu"][job] / small["cpu"][job]
        print(f"  {job:24} {times:4.1f} times the CPU, {added:4.0f} bytes for each further row")
    growth = large.sum() / small.sum()
    print(
        f"All jobs: {growth['wall']:.1f} times as long ({growth['cpu']:.1f} by CPU), against at "
        f"most {MOST_GROWTH * many / few:g}; peak {large['peak'].max() / 1e9:.2f} GB, against at "
        f"most {MOST_GB}"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
