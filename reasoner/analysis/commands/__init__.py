"""Each command is one module here, with its options, its result and its `COMMAND`."""
