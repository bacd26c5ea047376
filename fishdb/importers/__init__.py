"""One pipeline for every import: read files, interpret them by kind, compare, and write."""
