"""Results over REST: tables, figures, fits and reports."""
