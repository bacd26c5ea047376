"""What was observed: records, their forms and their importers."""
