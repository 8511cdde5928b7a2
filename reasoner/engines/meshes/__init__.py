"""The probability of a mesh, by elimination over a tree decomposition: see docs/analysis.md."""
