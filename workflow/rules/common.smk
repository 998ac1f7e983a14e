"""Validates the config, and defines the words in which the other rules are written."""

import sys
from pathlib import Path

from codefault.config.study import read_study
from codefault.pipeline.rules import Rules, step_command, stop, uses

try:
    study = read_study(config)
except ValueError as problem:
    stop(problem)

RULES = Rules(study.output_dir, study.panel.roles() if study.panel else set())
build, log_of, code, call = RULES.build, RULES.log_of, RULES.code, RULES.call
table, figure, exhibits_of = RULES.table, RULES.figure, RULES.exhibits_of
STEP = step_command(RULES.roots)


def calibration(paper):
    return f"data/calibration/{paper}.yaml"


def published(name):
    return f"data/published/{name}.csv"


def raw_file(name, key):
    """A user's file. `key` is the setting that names it."""
    path = study.raw_dir / Path(name).expanduser()
    if not path.is_file():
        stop(f"{key}: there is no file {path} (raw_dir is {study.raw_dir})")
    return str(path)
