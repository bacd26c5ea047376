"""Genotype files: each layout is read into a panel, and panels become records."""
