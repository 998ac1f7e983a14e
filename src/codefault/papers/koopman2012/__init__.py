"""Koopman, Lucas and Schwaab (2012): macro, frailty and industry factors."""
