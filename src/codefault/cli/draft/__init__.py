"""Draft a config from a loan file's headers and values."""
