"""Simulate raw files from the papers' published estimates."""
