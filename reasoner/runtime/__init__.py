"""How work is run: stopped by a time-out or Ctrl-C, bounded in effort, and reported on."""
