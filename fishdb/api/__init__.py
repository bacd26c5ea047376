"""Records over REST, and what the whole API shares."""
