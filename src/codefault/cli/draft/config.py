"""From a loan file to the text of a config."""

import logging
import warnings
from pathlib import Path
from typing import Any

from codefault.cli.draft.columns import Table
from codefault.cli.draft.covariates import find_candidates
from codefault.cli.draft.entries import MARK, Draft, comment
from codefault.cli.draft.layout import guess_layout
from codefault.cli.draft.model import choose_papers, choose_terms
from codefault.cli.draft.roles import guess_roles
from codefault.cli.draft.sectors import guess_industry
from codefault.config.panel import PanelConfig
from codefault.data import read_table
from codefault.data.panel import build_panel
from codefault.data.problems import DataError, DataWarning

log = logging.getLogger(__name__)

MAX_CANDIDATES = 40
HEADING = (
    f"Drafted by `codefault init` from the file's headers and values. Confirm or correct each "
    f"{MARK}, then run `codefault check config/config.yaml`. A row must hold only what was known "
    "before its default: no guess can tell when a column was filled in. Covariates are ranked by "
    "how well each predicts default in this file, which flatters their fit."
)
MACRO = """
# Macro series enter every model, and add the scenarios and the macro factors. Put a file with a
# column of dates, and one for each series, beside the panel's.
# macro:
#   output_gap: {file: macro.csv, column: real_gdp, transform: gap, lag: 1, label: Output gap}
#   yield_spread: {file: macro.csv, column: long_rate - short_rate, label: Yield spread}
"""


def draft_config(
    file: Path, folder: Path, *, format: dict[str, Any] | None = None, default: str | None = None
) -> str:
    """The config of a study in `folder`, which reads `file` where it lies."""
    table = Table(read_table(file, infer=False, **format or {}), default)
    if not table.rows:
        raise DataError(f"{file} has no rows")
    draft = Draft()
    draft.set("papers", ["carling2002"])
    home, folder = file.parent.resolve(), folder.resolve()
    raw_dir = home.relative_to(folder) if home.is_relative_to(folder) else home
    draft.set("raw_dir", raw_dir.as_posix(), "the file is read where it lies")
    draft.set("panel.file", file.name)
    if format:
        draft.set("panel.format", format)
    try:
        outcome = guess_layout(table, draft)
        guess_roles(table, draft, outcome)
        guess_industry(table, draft)
        tape = bool(draft.get("panel.tape.start"))
        candidates, unused = find_candidates(table, outcome, tape=tape)
    except DataError as error:
        raise type(error)(f"{file}: {error}") from None

    settings = draft.settings()["panel"]
    tried, rest = candidates[:MAX_CANDIDATES], candidates[MAX_CANDIDATES:]
    settings["covariates"] = {each.name: each.settings for each in tried}
    try:
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            panel, _, info = build_panel(file, PanelConfig.model_validate(settings), {}, {})
    except ValueError as problem:
        log.warning(f"The draft does not fit the file yet, so it has no covariates. {problem}")
        rest = candidates
    else:
        choose_terms(panel, tried, draft)
        choose_papers(panel, info, draft)
    for each in rest:
        draft.offer(f"panel.covariates.{each.name}", each.settings, "not tried")

    notes = [line for name, why in unused.items() for line in comment(f"  {name}: {why}")]
    left = "\n".join(["", "# Columns that are not used:", *notes, ""]) if notes else ""
    return "\n".join([*comment(HEADING), "", draft.text() + left + MACRO])
