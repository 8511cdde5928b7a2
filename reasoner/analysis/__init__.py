"""The questions that can be asked of a model. Each has a folder here."""
