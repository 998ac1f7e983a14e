"""The stand-in of koopman2012: default counts, macro series and lending standards."""
