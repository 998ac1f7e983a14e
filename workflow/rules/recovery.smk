"""The recovery study, outside the default build."""
