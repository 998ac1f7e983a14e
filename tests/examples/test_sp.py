import pandas as pd
import pytest
from builds import check_example, copy_project, snakemake


@pytest.mark.real
def test_sp_counts_end_in_a_pdf(tmp_path, shared_data):
    project, output = copy_project(tmp_path / "project"), tmp_path / "else where"
    settings = (f"raw_dir={shared_data}", f"output_dir={output}")
    printed = snakemake(project, "--configfile", "config/examples/sp.yaml", "--config", *settings)

    results = output / "results/koopman2012"
    counts = pd.read_csv(shared_data / "sp/sp_defaults_1981_2000.csv").groupby("year")
    shown = pd.read_csv(results / "figure2_default_data.csv")
    assert shown["defaults"].tolist() == counts["defaults"].sum().tolist()
    models = pd.read_csv(results / "table5_nested_models.csv")
    assert models["model"].tolist() == ["No factors", "Macro", "Macro + frailty"]
    assert models["llf"].is_monotonic_increasing
    for name in ("figure11", "figure12"):
        assert f"koopman2012_{name} is left out" in printed
    assert len(list(results.glob("*.csv"))) == 15
    assert not any("stand-in" in path.read_text() for path in results.iterdir())
    check_example("sp", output)
