"""Validates the config, and defines the words in which the other rules are written."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path("src").absolute()))

from codefault.config.study import ORIGINALS, read_study
from codefault.pipeline.project import project_file
from codefault.pipeline.rules import STEP, Rules, stop

try:
    study = read_study(config)
except ValueError as problem:
    stop(problem)

RULES = Rules(study.output_dir, study.panel.roles() if study.panel else set(), study.million_rows)
build, log_of, code, call, uses = RULES.build, RULES.log_of, RULES.code, RULES.call, RULES.uses
table, figure, exhibits_of = RULES.table, RULES.figure, RULES.exhibits_of


def calibration(paper):
    return project_file(f"data/calibration/{paper}.yaml")


def published(name):
    return project_file(f"data/published/{name}.csv")


def raw_file(name, key):
    """A user's file. `key` is the setting that names it."""
    path = study.raw_dir / Path(name).expanduser()
    if not path.is_file():
        stop(f"{key}: there is no file {path} (raw_dir is {study.raw_dir})")
    return str(path)
