"""Which of the config's scenarios are the paper's."""

from codefault.config.pesaran2005 import Scenario

# The paper's scenarios, by variable, region and size, under their names in text.csv.
SCENARIO_KEYS = {
    ("eq", "US", -2.33): "equity_down",
    ("eq", "US", 2.33): "equity_up",
    ("r", "Germany", 2.33): "rate_up",
    ("y", "US", -2.33): "output_down",
    ("eq", "US", -5.0): "equity_5",
    ("eq", "US", -8.02): "equity_8",
}


def paper_key(scenario: Scenario) -> str:
    """Empty for a scenario that the paper does not have."""
    return SCENARIO_KEYS.get((scenario.variable, scenario.region, scenario.size), "")
