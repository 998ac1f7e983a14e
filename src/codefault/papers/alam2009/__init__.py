"""Alam (2009): correlated industry shocks."""
