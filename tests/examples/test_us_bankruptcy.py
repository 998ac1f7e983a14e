import json

import pytest
from builds import check_example, copy_project, snakemake


@pytest.mark.real
def test_the_us_panel_ends_in_a_pdf(tmp_path, shared_data):
    project, output = copy_project(tmp_path / "project"), tmp_path / "else where"
    settings = (f"raw_dir={shared_data}", f"output_dir={output}")
    config = ("--configfile", "config/examples/us_bankruptcy.yaml", "--config", *settings)
    printed = snakemake(project, *config)

    info = json.loads((output / "build/panel/info.json").read_text())
    assert (info["rows"], info["firms"], info["defaults"]) == (77_332, 8_956, 608)
    assert "carling2002_figure2 is left out" in printed
    (charges,) = output.glob("results/carling2002/table6_*.tex")
    assert "bands of model PD" in charges.read_text()
    assert not any("stand-in" in path.read_text() for path in output.glob("results/carling2002/*"))
    assert {path.name for path in project.glob("results/*")} == {"public", "recovery"}
    check_example("us_bankruptcy", output)
