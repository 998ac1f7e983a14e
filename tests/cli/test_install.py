"""Installed from a wheel or a git URL, the package builds a study outside the checkout."""

import subprocess
import sys

import pytest
from builds import borrow_environment, check_paper, snakemake


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


@pytest.mark.real
@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_package_builds_a_pdf(tmp_path, root, route):
    if route == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, root)
        (source,) = tmp_path.glob("*.whl")
    elif (root / ".git").exists():
        source = f"git+{root.as_uri()}"
    else:
        pytest.skip("this copy is not a git repository")
    study = tmp_path / "my study"
    borrow_environment(study)
    pip = (study / ".venv/bin/python", "-m", "pip")
    run(*pip, "install", "--no-deps", "--ignore-installed", source)
    run(study / ".venv/bin/codefault", "init", study)

    snakemake(study, "--configfile", "config/small.yaml", "--config", "papers=[carling2002]")
    check_paper(study / "runs/small")
    assert "pesaran2005_table6" in snakemake(study, "--dry-run")
