"""What the records mean: estimators, models and their inputs."""
