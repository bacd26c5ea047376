"""The hierarchical seasonal model as a fit that can be queued and stored."""
