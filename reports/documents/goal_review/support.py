"""The records behind a goal review, and the analyses that need no fitted model."""

from dataclasses import replace

from fishdb.errors import FishdbError
from reports.selection import Selection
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
