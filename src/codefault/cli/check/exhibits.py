"""Ask the workflow's own rules which exhibits a config supports."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import yaml
from snakemake.api import SnakemakeApi
from snakemake.settings.types import ConfigSettings, OutputSettings, ResourceSettings

from codefault.cli.check.findings import Findings
from codefault.pipeline.project import PROJECT
from codefault.pipeline.rules import Rules, surveying
from codefault.report.document import exhibit_order


def read_workflow(config: dict[str, Any], scratch: Path, findings: Findings) -> Rules | None:
    """Read the working folder's rules, and run none."""
    file = scratch / "config.yaml"
    file.write_text(yaml.safe_dump(config, sort_keys=False), "utf-8")
    snakefile = Path("Snakefile") if Path("Snakefile").is_file() else PROJECT / "Snakefile"
    failure, path, unseen = None, list(sys.path), io.StringIO()
    # A study's own modules would leave their caches in it.
    cached, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    with surveying() as survey, redirect_stdout(unseen), redirect_stderr(unseen):
        try:
            # In a dry run Snakemake keeps no log.
            with SnakemakeApi(OutputSettings(dryrun=True)) as api:
                settings = ConfigSettings(configfiles=[file])
                api.workflow(ResourceSettings(cores=1), settings, snakefile=snakefile).list_rules()
        except Exception as error:
            failure = f"{snakefile} cannot be read: {type(error).__name__}: {error}"
    sys.path[:], sys.dont_write_bytecode = path, cached
    for problem in survey.problems or filter(None, [failure]):
        findings.add(problem)
    return None if failure else survey.rules


def list_exhibits(rules: Rules, findings: Findings) -> None:
    heading = f"Exhibits: {len(rules.exhibits)} supported, {len(rules.left_out)} left out"
    groups: dict[str, dict[str, list[str]]] = {}
    for key in [*rules.exhibits, *rules.left_out]:
        groups.setdefault(key.split("/")[0], {"": []})
    for key in sorted([*rules.exhibits, *rules.left_out], key=exhibit_order):
        paper, name = key.split("/")
        groups[paper].setdefault(rules.left_out.get(key, ""), []).append(name)
    for paper, by_reason in groups.items():
        findings.say(heading, f"{paper}: {', '.join(by_reason.pop('')) or 'none'}")
        for reason, names in by_reason.items():
            findings.say(heading, f"  left out, {', '.join(names)}: {reason}")
