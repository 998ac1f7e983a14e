"""Parse the command line."""

import argparse
import shlex
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from codefault.cli.init import lay_out


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="codefault", description="Correlated corporate defaults, from a loan file to a PDF."
    )
    top.add_argument("--version", action="version", version=version("codefault"))
    commands = top.add_subparsers(required=True, metavar="COMMAND")
    init = commands.add_parser("init", help="lay out a study in a new folder")
    init.add_argument("folder", type=Path, metavar="DIR")
    init.set_defaults(run=run_init)
    return top


def run_init(options: argparse.Namespace) -> int:
    lay_out(options.folder)
    print(f"To build it:\n  cd {shlex.quote(str(options.folder))}\n  snakemake --cores 2")
    return 0


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    try:
        return options.run(options)
    except (ValueError, OSError) as problem:
        print(f"error: {problem}", file=sys.stderr)
        return 1
