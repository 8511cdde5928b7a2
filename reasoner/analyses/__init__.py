"""Stage 7: the questions that can be asked of a model, and their typed answers."""
