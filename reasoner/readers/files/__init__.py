"""Bytes become text, XML or numbers, within the limits on input."""
