"""The fish that came after the weir was pulled, from a survey of the river."""

from dataclasses import dataclass

import numpy as np

from .gaps import Gap, Season
from .result import Filled, Lacking, settle, student


@dataclass(frozen=True)
class Survey:
    fish: float
    cv: float | None
    """One walk of a river cannot give its own error, so this is the surveyor's to state."""
    whole_river: bool = False
    share_seen: float = 1.0


def foot_survey(season: Season, gap: Gap, survey: Survey | None, passed: float | None) -> Filled:
    """The postseason estimate of FDS 23-11, from F fish surveyed and W that had `passed` the weir.

        below the weir: F / p        whole river: F / p - W        SE = CV F / p

    The report takes the share seen, p, to be 1, and gives no SE.
    """
    if survey is None:
        raise Lacking("It needs the number of fish surveyed (survey) and its CV (survey_cv).")
    if survey.cv is None:
        raise Lacking("It needs the survey's CV (survey_cv), since one survey cannot give its own.")
    present = fish = survey.fish / survey.share_seen
    basis = f"{survey.fish:,.0f} fish surveyed below the weir"
    if survey.whole_river:
        if passed is None:
            raise Lacking(
                "It needs the other gaps estimated first, or their fish would count twice."
            )
        fish -= passed
        basis = (
            f"{survey.fish:,.0f} fish surveyed in the whole river, where {passed:,.0f} had passed"
        )
    basis += f"; {survey.share_seen:.0%} taken to be seen, with a stated CV of {survey.cv:g}."
    se, fish = survey.cv * present, max(fish, 0.0)
    return settle(season, gap, np.array([fish]), fish + se * student(np.inf), basis, se=se)
