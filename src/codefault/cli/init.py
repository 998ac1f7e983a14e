"""`codefault init`: lay out a study that runs the installed workflow."""

from pathlib import Path

from codefault.pipeline.project import PROJECT

TEMPLATES = {
    "Snakefile": "workflow/study/Snakefile.in",
    ".gitignore": "workflow/study/gitignore.in",
}
COPIED = ("config/**/*.yaml", "profiles/*/config.yaml", "data/raw/README.md")
CONFIG = "config/config.yaml"


def study_files() -> dict[str, str]:
    """The text of each file in a new study."""
    copied = (path.relative_to(PROJECT) for pattern in COPIED for path in PROJECT.glob(pattern))
    sources = TEMPLATES | {path.as_posix(): path.as_posix() for path in copied}
    return {name: (PROJECT / source).read_text("utf-8") for name, source in sources.items()}


def require_room(folder: Path) -> None:
    if taken := sorted(name for name in study_files() if (folder / name).exists()):
        raise ValueError(f"{folder} already holds {', '.join(taken[:3])}; choose another folder")


def lay_out(folder: Path, config: str | None = None) -> None:
    """Write a study into `folder`, with `config` in place of the default. Nothing is replaced."""
    require_room(folder)
    for name, text in (study_files() | ({CONFIG: config} if config else {})).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
