"""The cycles, flows and fractions that the rules cannot find for themselves."""
