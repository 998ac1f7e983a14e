"""The Basel rules, as the exhibits name them."""

RULES = {"proposal2001": "2001 proposal", "basel2": "Basel II", "basel3": "Basel III"}
