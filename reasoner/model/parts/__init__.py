"""What tables and graphs say of parts, from rows to failure data, modes and stores."""
