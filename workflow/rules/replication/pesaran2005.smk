"""pesaran2005's rows of the scorecard."""
