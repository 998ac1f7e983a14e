"""The formats in which tables are saved. `codefault.data.tables` is the way in."""
