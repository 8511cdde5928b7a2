"""Faults are followed through time."""
