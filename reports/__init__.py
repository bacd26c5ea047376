"""How results are shown: tables, figures, documents and pages."""
