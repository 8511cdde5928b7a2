"""Stage 1: bytes become triples, table rows or an existing fault tree. Nothing here knows the theory."""
