"""The graph becomes a checked system, with its parts, links, failure data, loops and demands."""
