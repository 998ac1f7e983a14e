"""The table of the recovery study."""
