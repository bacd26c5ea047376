"""What a user may set for the methods, read from KEY=VALUE texts."""

import math
import re
from collections.abc import Mapping

from assessment.stats.uncounted.foot_survey import Survey
from assessment.stats.uncounted.methods import Options
from assessment.stats.uncounted.past_years import LEAST_RECENT, RECENT_YEARS
from fishdb.errors import FishdbError
from fishdb.models.base import EARLIEST_YEAR, LARGEST_NUMBER, LATEST_YEAR

SURVEY_KEYS = ("survey", "survey_cv", "survey_area", "survey_seen")
KEYS = ("site", "gap", "ends", "base_years", "recent_years", *SURVEY_KEYS)


def _number(choices: Mapping[str, str], key: str, least: float, most: float) -> float | None:
    if not (text := choices.get(key)):
        return None
    try:
        value = float(_plain(text))
    except ValueError:
        value = math.nan
    if not least <= value <= most:
        raise FishdbError(f'{key} must be a number from {least:g} to {most:,.0f}, not "{text}".')
    return value


def _plain(text: str) -> str:
    """Without thousands commas. Any other comma stays, and is refused."""
    return text.replace(",", "") if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", text) else text


def _years(text: str) -> list[int]:
    years: list[int] = []
    for part in filter(None, re.split(r"[,;\s]+|and", re.sub(r"\s*[-–]\s*", "-", text))):
        first = last = 0
        if match := re.fullmatch(r"(\d{4})(?:-(\d{4}|\d\d))?", part):
            end = match[2] or match[1]
            first, last = int(match[1]), int(match[1][: 4 - len(end)] + end)
        if not EARLIEST_YEAR <= first <= last <= LATEST_YEAR:
            raise FishdbError(
                f'base_years: "{part}" is not a year, or a span with the earlier first.'
            )
        years += range(first, last + 1)
    return years


def one_of(choices: Mapping[str, str], key: str, *allowed: str) -> str:
    """The first that is allowed is the default."""
    if (text := choices.get(key) or allowed[0]) not in allowed:
        raise FishdbError(f'{key} must be {" or ".join(allowed)}, not "{text}".')
    return text


def read_options(choices: Mapping[str, str]) -> Options:
    if unknown := [key for key in choices if key not in KEYS]:
        raise FishdbError(f'There is no setting "{unknown[0]}". They are: {", ".join(KEYS)}.')
    fish, cv = _number(choices, "survey", 0, LARGEST_NUMBER), _number(choices, "survey_cv", 0.01, 2)
    whole_river = one_of(choices, "survey_area", "below", "whole") == "whole"
    seen = _number(choices, "survey_seen", 0.01, 1) or 1.0
    recent = _number(choices, "recent_years", LEAST_RECENT, 100) or RECENT_YEARS
    if recent != int(recent):
        raise FishdbError(f"recent_years must be a whole number, not {recent:g}.")
    return Options(
        _years(choices.get("base_years", "")) or None,
        int(recent),
        None if fish is None else Survey(fish, cv, whole_river, seen),
    )
