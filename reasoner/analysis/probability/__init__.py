"""The probability of a top event, with its importance measures and its uncertainty."""
