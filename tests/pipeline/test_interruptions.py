"""A killed run or a full disk leaves nothing half written, and the same command finishes."""

import os
import signal
import subprocess
import time

import pytest
from builds import copy_project, snakemake

from codefault.pipeline.lock import hold_lock
from codefault.pipeline.step import save

RUN = ("carling2002_table1", "--configfile", "config/small.yaml")


def test_the_same_command_finishes_a_killed_run(tmp_path):
    project = copy_project(tmp_path)
    command = [project / ".venv/bin/python", "-m", "snakemake", "--cores", "1", *RUN]
    run = subprocess.Popen(command, cwd=project, start_new_session=True, stderr=subprocess.DEVNULL)
    while not (project / "runs/small/build/logs/panel.log").exists():
        assert run.poll() is None
        time.sleep(0.01)
    os.killpg(run.pid, signal.SIGKILL)
    run.wait()
    (project / "runs/small/build/panel/panel.parquet").write_text("cut off")

    snakemake(project, *RUN)
    assert len(list(project.glob("runs/small/results/carling2002/table1_*"))) == 2


def test_a_failed_write_keeps_the_old_files_and_names_the_new(tmp_path):
    class TooLarge:
        def save(self, path):
            path.write_text("half")
            raise OSError(28, "No space left on device")

    (tmp_path / "a.csv").write_text("old")
    (tmp_path / ".partial-1-b.csv").write_text("from a killed run")
    outputs = {"a": str(tmp_path / "a.csv"), "b": str(tmp_path / "b.csv")}
    with pytest.raises(OSError, match=r"b\.csv cannot be written.*No space"):
        save({"a": "new", "b": TooLarge()}, outputs)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.csv": "old"}


def test_a_second_run_is_kept_out(tmp_path):
    hold_lock(tmp_path / "lock")
    with pytest.raises(ValueError, match="another run is writing"):
        hold_lock(tmp_path / "lock")
