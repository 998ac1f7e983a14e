import pytest

from codefault.report.wording import pvalue, sentences


@pytest.mark.parametrize(
    ("value", "alone", "after_p"),
    [(0.0009, "< 0.001", "< 0.001"), (0.001, "0.001", "= 0.001"), (0.0424, "0.042", "= 0.042")],
)
def test_pvalue(value, alone, after_p):
    assert (pvalue(value), pvalue(value, equals=True)) == (alone, after_p)


def test_empty_sentences_leave_no_gap():
    assert sentences("", "One.", "", "Two.") == "One. Two."
