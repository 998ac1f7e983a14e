"""Read, check and shape users' files into canonical tables."""
