"""The few words in which rules are written. docs/adding-a-rule.md shows them at work."""

import json
import shlex
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python
from snakemake.io import report

from codefault.pipeline.project import PACKAGE, short
from codefault.pipeline.sources import source_files
from codefault.pipeline.step import ERROR_PREFIX

RUNNER = "codefault.pipeline.step"
PYTHON = shlex.quote(sys.executable).replace("{", "{{").replace("}", "}}")
# The shell command of every rule. A study's own modules are in src/.
STEP = (
    f"PYTHONPATH=src:${{{{PYTHONPATH:-}}}} {PYTHON} -P -m {RUNNER}"
    " {rule} {log:q} {params.call:q} {params.files:q}"
)
OUTPUT_KINDS = ("numbers", "typeset", "card", "caption")


@dataclass
class Survey:
    """What reading the workflow shows: its rules' exhibits, and all that would stop a run."""

    problems: list[str] = field(default_factory=list)
    rules: "Rules | None" = None


_SURVEYS: list[Survey] = []


@contextmanager
def surveying() -> Iterator[Survey]:
    """Within the block, `stop` notes its message, and the workflow is read on."""
    _SURVEYS.append(Survey())
    try:
        yield _SURVEYS[-1]
    finally:
        _SURVEYS.pop()


def stop(message: object) -> None:
    """End the run with a message and no traceback."""
    if not _SURVEYS:
        sys.exit(f"{ERROR_PREFIX}{message}")
    _SURVEYS[-1].problems.append(str(message))


def code_roots() -> tuple[Path, ...]:
    return (PACKAGE, *sorted(Path("src").absolute().glob("*")))


@dataclass
class Rules:
    """Where a study's files go, and which exhibits its rules have declared.

    `roles` are the optional columns that the loan panel has, and `roots` the packages and modules
    whose files count as a rule's code.
    """

    output_dir: Path
    roles: set[str]
    million_rows: float = 1
    roots: tuple[Path, ...] = field(default_factory=code_roots)
    exhibits: dict[str, dict[str, str]] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)
    module_of: dict[str, str] = field(default_factory=dict)
    started: float = field(default_factory=time.time)

    def __post_init__(self) -> None:
        if _SURVEYS:
            _SURVEYS[-1].rules = self

    def build(self, name: str) -> str:
        """An intermediate file, which git ignores."""
        return str(self.output_dir / "build" / name)

    def log_of(self, rule: str) -> str:
        return self.build(f"logs/{rule}.log")

    def uses(self, *, mem_mb: int, minutes: int = 10) -> dict[str, int]:
        """A rule's resources, given for a million rows. About half of that memory is fixed."""
        size = max(1, self.million_rows)
        return {"mem_mb": round(mem_mb * (1 + size) / 2), "runtime": round(minutes * size)}

    def errors(self) -> list[str]:
        """The messages with which this run's jobs failed."""
        logs = sorted(Path(self.build("logs")).rglob("*.log"))
        texts = (log.read_text("utf-8") for log in logs if log.stat().st_mtime >= self.started)
        found = ("".join(text.partition(ERROR_PREFIX)[1:]).strip() for text in texts)
        return list(dict.fromkeys(filter(None, found)))

    def code(self, module: str) -> dict[str, list[str]]:
        """The module that holds a rule's function, and every source file that it needs."""
        files = [*source_files(module, self.roots), *source_files(RUNNER, self.roots)]
        paths = list(dict.fromkeys(map(short, files)))
        self.module_of[paths[0]] = module
        return {"code": paths}

    def call(self, function: str, /, **settings: Any) -> dict[str, Any]:
        """The function that a rule calls, and its settings, or functions of the wildcards."""

        def files(wildcards: Any, input: Mapping[str, Any], output: Mapping[str, Any]) -> str:
            self.refuse_left_out(dict(output.items()).get("card"))
            inputs = dict(input.items())
            module = self.module_of[str(inputs.pop("code")[0])]
            return json.dumps({"module": module, "inputs": inputs, "outputs": dict(output.items())})

        # A function, because in a string Snakemake would take a label's {x} for a wildcard.
        def call(wildcards: Any) -> str:
            given = {k: v(wildcards) if callable(v) else v for k, v in settings.items()}
            values = to_jsonable_python(given, by_alias=True)
            return json.dumps({"function": function, "settings": values})

        return {"call": call, "files": files}

    def refuse_left_out(self, card: str | None) -> None:
        """Stop a run that asks by name for an exhibit which the data cannot support."""
        for key, reason in self.left_out.items():
            if card == self.card_of(key):
                stop(f"{key.replace('/', '_')} is left out: {reason}")

    def card_of(self, key: str) -> str:
        return self.build(f"exhibits/{key}.json")

    def table(self, name: str, *, needs: Iterable[str] = (), left_out: str = "") -> dict[str, str]:
        """The outputs of the table `<paper>/<exhibit>_<subject>`."""
        typeset = str(self.output_dir / "results" / f"{name}.tex")
        return self.declare(name, typeset, needs, left_out)

    def figure(self, name: str, *, needs: Iterable[str] = (), left_out: str = "") -> dict[str, str]:
        """The outputs of the figure `<paper>/<exhibit>_<subject>`."""
        typeset = str(self.output_dir / "figures" / f"{name}.pdf")
        return self.declare(name, typeset, needs, left_out)

    def declare(
        self, name: str, typeset: str, needs: Iterable[str], left_out: str
    ) -> dict[str, str]:
        paper, stem = name.split("/")
        key = f"{paper}/{stem.split('_')[0]}"
        outputs = {
            "numbers": str(self.output_dir / "results" / f"{name}.csv"),
            "typeset": typeset,
            # Ignored by git, so a fresh clone recomputes the committed files beside it.
            "card": self.card_of(key),
            "caption": self.build(f"exhibits/{key}.rst"),
        }
        lacking = [role for role in needs if role not in self.roles]
        if lacking:
            keys = " and ".join(f"panel.columns.{role}" for role in lacking)
            left_out = f"it needs a column that the config does not name ({keys})"
        if left_out:
            self.left_out[key] = left_out
        else:
            self.exhibits[key] = outputs
        shown = "typeset" if typeset.endswith(".pdf") else "numbers"
        exhibit, _, subject = stem.partition("_")
        labels = {"exhibit": exhibit, "subject": subject.replace("_", " ")}
        caption = str(Path(outputs["caption"]).absolute())
        return outputs | {shown: report(outputs[shown], caption, category=paper, labels=labels)}

    def outputs(self, kind: str, paper: str | None = None) -> list[str]:
        """One kind of output of every exhibit that the data support."""
        return [
            files[kind]
            for key, files in self.exhibits.items()
            if paper in (None, key.split("/")[0])
        ]

    def exhibits_of(self, paper: str | None = None) -> Callable[[Any], list[str]]:
        """A target's input: the files of a paper's exhibits, those of later rules included."""
        return lambda wildcards: [f for kind in OUTPUT_KINDS for f in self.outputs(kind, paper)]
