"""carling2002's rows of the scorecard."""
