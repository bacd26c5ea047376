"""Django's PostgreSQL backend, made to give the same answers as SQLite."""
