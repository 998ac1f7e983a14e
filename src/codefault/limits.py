"""How much the project takes on. docs/safety-and-limits.md gives the reasons."""

from numbers import Integral

# Any file.
MAX_ROWS = 50_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 1_000_000_000  # in the columns that are read
MAX_LINE_CHARACTERS = 1_000_000
# Unpacked sizes of the formats that are held in memory whole.
MAX_FILE_BYTES = 8_000_000_000
MAX_WORKBOOK_BYTES = 2_000_000_000

# A sample.
FIRST_YEAR, LAST_YEAR = 1600, 2200
MAX_PERIODS = 1_500
MAX_SECTORS = 100
MAX_CORRELATED_SECTORS = 40  # a full covariance takes time as the fourth power or worse
MAX_RATING_CLASSES = 100
MAX_LEVELS = 1_000  # of any other category

# Simulations.
MAX_DRAWS = 10_000_000
MAX_FIT_DRAWS = 100_000  # importance draws and a chain's sweeps, each of which holds every shock
MAX_SIMULATED_FIRMS = 1_000_000


class LimitError(ValueError):
    """A file, a sample or a setting is larger than the project takes on."""


def check_limit(count: int, limit: int, noun: str, advice: str) -> None:
    """The message reads on from the name of a file or a column."""
    if count > limit:
        raise LimitError(f"has {count:,} {noun}, and the limit is {limit:,}; {advice}")


def check_count(name: str, value: object, least: int, most: int) -> None:
    """Refuse an option such as `draws` unless it is a whole number within these bounds."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")
    if int(value) > most:
        raise LimitError(f"{name} is {int(value):,}, and the limit is {most:,}")
