"""Values and helpers that every stage shares: names, findings, units, options and graph walks."""
