"""Each paper's specifications, and a function for each exhibit."""
