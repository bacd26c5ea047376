"""The results of the state-space spawner-recruit model."""
