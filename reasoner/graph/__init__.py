"""All inputs become one graph in our vocabulary, with an id for each individual."""
