"""alam2009's rows of the scorecard."""
