"""The rules complete the graph and check it against the ontology's constraints."""
