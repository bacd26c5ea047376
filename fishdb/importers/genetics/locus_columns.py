"""Finds the two columns of each locus among a sheet's headings."""

import re
from collections.abc import Sequence

from fishdb.importers.findings import Refusal


def locus_columns(headings: Sequence[str], free: Sequence[int]) -> dict[str, tuple[int, int]]:
    """Pairs columns by name: X with X, X.1 or X_1; X_1 with X_2; Xa with Xb; X with no heading."""
    waiting: dict[str, list[int]] = {}
    for index in free:
        waiting.setdefault(re.sub(r"\.\.\.\d+$", "", headings[index]), []).append(index)
    if many := [name for name, indexes in waiting.items() if len(indexes) > 2]:
        raise Refusal("repeated_locus", f"More than two columns are headed {many[0]}.")
    pairs: dict[str, tuple[int, int]] = {}

    def pair(locus: str, first: str, second: str) -> None:
        if first in waiting and second in waiting:
            if locus in pairs or len(waiting[first] + waiting[second]) > 2:
                raise Refusal("repeated_locus", f"The locus {locus} has more than two columns.")
            pairs[locus] = (waiting.pop(first)[0], waiting.pop(second)[0])

    for name in sorted(waiting, key=len):
        pair(name, name, f"{name}.1")
    for name in list(waiting):
        first, *others = waiting[name]
        if others or headings[first + 1 : first + 2] == [""]:
            pairs[name] = (waiting.pop(name)[0], others[0] if others else first + 1)
    for name in sorted(waiting, key=len):
        for ending in ("_1", "-1", " 1", ".2", "_2", "-2", " 2", "_b", ".b"):
            pair(name, name, name + ending)
    for name in list(waiting):
        if match := re.fullmatch(r"(.+?)([._ -](?:allele|a)?[._ -]?1|[._ -]?a)", name, re.I):
            pair(match[1], name, name[:-1] + chr(ord(name[-1]) + 1))
    return dict(sorted(pairs.items(), key=lambda item: min(item[1])))
