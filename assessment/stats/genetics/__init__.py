"""Genetic quality control, baseline evaluation and mixed stock analysis."""
