"""Comparing two designs, and searching for a better one."""
