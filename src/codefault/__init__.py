"""Five papers on correlated corporate defaults, rebuilt from raw loan panels."""
