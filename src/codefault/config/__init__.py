"""The settings of a study, one module a section."""
