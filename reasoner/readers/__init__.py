"""Each format becomes a stated model. registry.py lists the readers."""
