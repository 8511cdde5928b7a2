"""Basic events, and the laws by which they occur."""
