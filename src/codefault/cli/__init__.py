"""The `codefault` command."""
