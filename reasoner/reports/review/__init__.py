"""Results in the form that people read: plain words, and a tree as drawn by hand."""
