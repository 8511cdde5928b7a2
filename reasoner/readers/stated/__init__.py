"""What the inputs state, each thing with its place. Readers make it, and know no more than this."""
