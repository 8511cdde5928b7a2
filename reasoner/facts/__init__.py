"""Stage 3: the graph is written as ASP facts."""
