"""Species by name, nickname or code."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from fishdb.importers.fields import simplify, without_remark, words
from fishdb.models import Species

_RUN = re.compile(r"\W*\b(early|late|spring|summer|fall|winter)\b(\W*run\b)?\W*", re.I)
_FILLER = re.compile(
    r"#|\b(harvest(ed)?|kept|counts?|daily|passage|escapement|number|num|no|of|fish)\b", re.I
)
_PLACE = re.compile(r"\w+ (salmon )?(river|creek|lake|r|cr)\b(?=\W*($|\d|weir|sonar|tower))", re.I)
SHORTEST_ABBREVIATION = 4


def run_named(text: str) -> str:
    """Such as "early run", if the text says no more than that."""
    return f"{run[1].lower()} run" if (run := _RUN.fullmatch(text)) else ""


class Named(NamedTuple):
    species: Species
    run: str = ""
    """As in "Chinook - Early Run". Runs of one species are different stocks."""


class SpeciesNames:
    def __init__(self) -> None:
        self.reload()

    def reload(self) -> None:
        self._names: dict[str, Species] = {}
        self._found: dict[str, Named | None] = {}
        for species in Species.objects.all():
            names = (species.name, species.common_name, species.scientific_name)
            for name in map(simplify, (*names, *species.other_names.split(","))):
                for spelling in (name, f"{name}s", f"{name}salmon") if name else ():
                    self._names.setdefault(spelling, species)
            if species.code:
                self._names[str(species.code)] = species

    def find(self, text: str) -> Named | None:
        if text not in self._found:
            run = _RUN.search(text)
            season = f"{run[1].lower()} run" if run else ""
            name = re.sub(r"(?<=\d)[.,]0+$", "", _RUN.sub(" ", text))
            species = self._spelled(name) or self._spelled(without_remark(name))
            self._found[text] = Named(species, season) if species else None
        return self._found[text]

    def _spelled(self, name: str) -> Species | None:
        """Also as databases and field sheets have it: "salmon, red", "420 - Sockeye", "SOCK"."""
        if known := self._names.get(text := simplify(name)):
            return known
        if both := re.fullmatch(r"(\d+)(\D+)|(\D+)(\d+)", text):
            first, second = (self._spelled(part) for part in both.groups() if part)
            return first if first == second else None
        head, comma, rest = name.partition(",")
        if comma:
            return self._names.get(simplify(rest + head))
        begun = {each for each in self._names.values() if simplify(each.name).startswith(text)}
        return begun.pop() if len(begun) == 1 and len(text) >= SHORTEST_ABBREVIATION else None

    def in_heading(self, heading: str, also: str = "") -> Species | None:
        """The species of a column such as "RED" or "Sockeye harvest".

        With `also`, only of one that has a word of this pattern too, such as "Sockeye catch".
        """
        if "%" in heading:
            return None
        if also:
            heading, found = re.subn(rf"\b({also})\b", "", words(heading))
            if not found:
                return None
        named = self.find(_FILLER.sub("", heading.replace("_", " ")))
        return named.species if named and not named.run else None

    def in_words(self, text: str) -> Species | None:
        """The one species whose own name is among the words of a stock's name."""
        parts = set(re.split(r"[\W_]+", text.lower()))
        found = {each for each in self._names.values() if each.name.lower() in parts}
        return found.pop() if len(found) == 1 else None

    def in_title(self, title: str) -> Species | None:
        """Nicknames count too, as in "king salmon", unless they are part of a place's name."""
        title = _PLACE.sub("", title)
        called = re.findall(r"(\w+) salmon(?! (?:river|creek|lake|r|cr)\b)", title.lower())
        found = {self._names[name] for name in called if name in self._names}
        return self.in_words(title) or (found.pop() if len(found) == 1 else None)

    def outranks(self, code: str, other: str) -> bool:
        """Of two codes for a species, the one listed first holds. Beside RS, SK is shark."""
        order, codes = list(self._names), (simplify(code), simplify(other))
        both = all(len(each) == 2 and each in order for each in codes)
        return both and order.index(codes[0]) < order.index(codes[1])

    def resembles(self, text: str, species: Species) -> bool:
        """Whether an unknown name may be a slip or a variant of this species' name."""
        own = [name for name, each in self._names.items() if each == species and len(name) > 3]
        text = simplify(text)
        return any(name in text for name in own) or bool(get_close_matches(text, own, cutoff=0.75))

    def is_new(self, text: str) -> bool:
        """Whether an unknown name is another species', and not a code, a run or a slip."""
        own = re.sub(r"(?i)\b(salmon|trout)\b", "", text)
        if len(simplify(own)) < 3 or re.search(r"\d", own) or _RUN.search(own):
            return False
        return not any(self.resembles(own, species) for species in set(self._names.values()))
