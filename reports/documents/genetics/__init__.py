"""The genetic sections that the stock-composition and annual reports share."""
