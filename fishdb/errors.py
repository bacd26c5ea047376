"""The error that users are meant to read."""


class FishdbError(Exception):
    """Something the user can put right. The message names the cause and the place."""
