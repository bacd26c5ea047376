"""The records behind a goal review, and the analyses that need no fitted model."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from fishdb.errors import FishdbError
from reports.document import Block, Cite, Part
from reports.documents.state_space.wording import say
from reports.selection import Selection
from reports.table import Table
from reports.tables import build_table
from reports.tables.review import markov_yield, percentile_goal, ricker
from reports.tables.state_space.choices import KEYS

SETTINGS = {
    setting.name: setting
    for setting in (
        *(ricker.SOLUTION, ricker.RECRUITMENT, ricker.SEED, markov_yield.BIN_WIDTH),
        *(percentile_goal.COUNTING_ERROR, percentile_goal.HARVEST_RATE, percentile_goal.SITE),
    )
}
SIMPLE = {
    "ricker": "fits a Ricker curve to the complete broods by regression, taking them as exact",
    "markov-yield": "groups the complete broods by escapement and gives the yield of each group",
    "percentile-goal": "gives the goal range that percentiles of past escapements suggest",
}


def divided(selection: Selection) -> tuple[Selection, Selection]:
    """With the choices of the state-space results, and with those of the simple analyses."""
    own, simple = {}, {}
    for name, text in selection.choices.items():
        if setting := SETTINGS.get(name.replace("-", "_")):
            setting.parse(text)  # A mistake here must not pass for a lack of data.
            simple[setting.name] = text
        elif name in KEYS:
            own[name] = text
        else:
            known = ", ".join([*KEYS, *SETTINGS])
            raise FishdbError(f'There is no choice "{name}". The choices are: {known}.')
    return replace(selection, choices=own), replace(selection, choices=simple)


class Gathered:
    """Those of the named tables that have rows, and why others could not be made."""

    def __init__(self, selection: Selection, *names: str) -> None:
        self.printed: dict[str, Sequence[Table]] = {}
        self.refusals: list[str] = []
        for name in names:
            try:
                result = build_table(name, selection)
            except FishdbError as error:
                self.refusals.append(f"{error} ")
                continue
            if result.tidy.rows and (filled := [each for each in result.printed if each.rows]):
                self.printed[name] = filled

    @property
    def tables(self) -> list[Table]:
        return [table for tables in self.printed.values() for table in tables]

    def sentences(self, words: Mapping[str, str]) -> Iterator[Part]:
        for name, tables in self.printed.items():
            yield from (Cite(tables[0].name), f" {words[name]}. ")

    def blocks(self, words: Mapping[str, str], lead: str = "") -> Iterator[Block]:
        if self.printed:
            yield say(lead, *self.sentences(words), *self.refusals)
            yield from self.tables
