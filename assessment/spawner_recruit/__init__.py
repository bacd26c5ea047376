"""The spawner-recruit analysis of a stock: from its records to a stored fit."""
