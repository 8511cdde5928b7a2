"""Users' own questions and constraints, in ASP or SPARQL."""
