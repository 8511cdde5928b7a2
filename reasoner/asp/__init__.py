"""The boundary with clingo: facts are written, rules are grounded, and answers are read back."""
