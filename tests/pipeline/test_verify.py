import pytest

from codefault.pipeline.verify import differences

FILES = {
    "results/p/table1_x.csv": "term,estimate\nsales,0.1\ndebt,2.8\n",
    "results/p/table1_x.tex": "a\nb\n",
    "figures/p/figure1_x.pdf": "%PDF",
}


@pytest.fixture
def compare(tmp_path):
    def run(**changes):
        edited = FILES | changes
        for folder, files in (("committed", edited), ("rebuilt", FILES)):
            for name, text in files.items():
                if text is not None:
                    path = tmp_path / folder / name
                    path.parent.mkdir(parents=True, exist_ok=True)
                    path.write_text(text)
        return differences(tmp_path / "committed", tmp_path / "rebuilt")

    return run


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (
            "results/p/table1_x.csv",
            "term,estimate\nsales,0.1\ndebt,2.9\n",
            "row 2 (debt), column estimate: committed '2.9', rebuilt '2.8'",
        ),
        (
            "results/p/table1_x.csv",
            "term,estimate\nsales,0.1\n",
            "row 2 (debt), column term: committed nothing, rebuilt 'debt'",
        ),
        ("results/p/table1_x.tex", "a\nc\n", "line 2: committed 'c', rebuilt 'b'"),
        ("figures/p/figure1_x.pdf", "%PDF2", "the bytes differ"),
        ("figures/p/figure1_x.pdf", None, "built, but not committed"),
        ("results/p/table9_old.csv", "a\n", "committed, but no rule builds it"),
    ],
)
def test_names_the_place_of_a_difference(compare, name, text, message):
    assert compare(**{name: text})[0] == f"{name}: {message}"


def test_passes_equal_folders_and_skips_results_of_optional_targets(compare):
    assert compare(**{"results/public/estimates.csv": "a\n"}) == []
