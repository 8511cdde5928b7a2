"""The Python interface: `Model`, and the functions that load, render and save."""
