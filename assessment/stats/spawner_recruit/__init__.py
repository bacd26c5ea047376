"""The age-structured state-space Ricker model, and simpler ways to a goal."""
