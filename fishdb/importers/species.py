"""Species by name, nickname or code."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from fishdb.importers.fields import simplify, without_remark
from fishdb.models import Species

_RUN = re.compile(r"\W*\b(early|late|spring|summer|fall|winter)\b(\W*run\b)?\W*", re.I)


class Named(NamedTuple):
    species: Species
    run: str = ""
    """As in "Chinook - Early Run". Runs of one species are different stocks."""


class SpeciesNames:
    def __init__(self) -> None:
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
            species = self._names.get(simplify(name)) or self._names.get(
                simplify(without_remark(name))
            )
            self._found[text] = Named(species, season) if species else None
        return self._found[text]

    def in_heading(self, heading: str) -> Species | None:
        """The species of a column such as "RED" or "Sockeye harvest"."""
        filler = r"\b(harvest(ed)?|kept|counts?|daily|passage|number|num|no|of|fish)\b"
        named = self.find(re.sub(filler, "", heading.replace("_", " "), flags=re.I))
        return named.species if named and not named.run else None

    def in_words(self, words: str) -> Species | None:
        """The one species whose own name is among the words of a stock's name."""
        parts = set(re.split(r"[\W_]+", words.lower()))
        found = {each for each in self._names.values() if each.name.lower() in parts}
        return found.pop() if len(found) == 1 else None

    def resembles(self, text: str, species: Species) -> bool:
        """Whether an unknown name may be a slip or a variant of this species' name."""
        own = [name for name, each in self._names.items() if each == species and len(name) > 3]
        text = simplify(text)
        return any(name in text for name in own) or bool(get_close_matches(text, own, cutoff=0.75))
