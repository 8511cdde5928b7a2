"""Following faults through time."""
