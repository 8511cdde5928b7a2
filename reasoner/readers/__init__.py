"""Reads each input format into a stated model. registry.py lists the readers."""
