"""Users' text on a terminal."""

import re


def printable(text: str) -> str:
    """One line, without the control codes that a terminal would obey."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
