"""Running, storing and reading model fits, whatever the model."""
