"""A checked system is written back as an RDF graph."""
