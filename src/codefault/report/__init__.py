"""The table writer and the figure style."""
