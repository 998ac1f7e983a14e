"""carling2007's rows of the scorecard."""
