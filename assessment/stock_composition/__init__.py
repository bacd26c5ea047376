"""Mixed stock analysis and its proof tests, as fits that are queued and stored."""
