"""`codefault check`: read a study's data without fitting, and say what can be built."""
