"""koopman2012's rows of the scorecard."""
