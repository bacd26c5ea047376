"""What a cell means: a number, a date or an age."""
