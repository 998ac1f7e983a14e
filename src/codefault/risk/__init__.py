"""Loss distributions and capital. They know nothing of files, plots, settings or any paper."""
