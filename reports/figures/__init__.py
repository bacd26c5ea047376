"""Every figure, each defined once."""
