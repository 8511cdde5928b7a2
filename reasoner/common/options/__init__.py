"""Options. One declaration serves the command line, the Python API and study files."""
