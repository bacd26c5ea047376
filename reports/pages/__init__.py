"""The staff site: server-rendered pages of results."""
