"""Results become text, JSON, pictures and the files of other tools."""
