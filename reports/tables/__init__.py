"""Every table, each defined once."""
