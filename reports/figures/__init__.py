"""Every figure, each defined once. One with nothing to show is None."""
