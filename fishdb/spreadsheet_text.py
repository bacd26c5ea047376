"""Keep text in a CSV file from being run as a formula when a spreadsheet opens it."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def protect(text: str) -> str:
    # Looking past apostrophes already there is what lets `unprotect` undo this exactly.
    return f"'{text}" if text.lstrip("'").startswith(_FORMULA_STARTS) else text


def unprotect(text: str) -> str:
    return text.removeprefix("'") if text.lstrip("'").startswith(_FORMULA_STARTS) else text
