"""The genetic analyses of a stock: from its records to results and stored fits."""
