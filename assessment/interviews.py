"""A year's subsistence interviews, from single interviews or from a stored summary."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean, median

from fishdb.models import Interview, InterviewSummary, InterviewTally, Stock

Question = InterviewTally.Question
Answers = dict[str, Counter[str]]


@dataclass(frozen=True)
class InterviewYear:
    interviews: int | None
    first_date: datetime.date | None
    last_date: datetime.date | None
    answers: Answers
    """By question, how many people gave each answer."""
    years_fished: tuple[float | None, float | None, float | None, float | None]
    """Mean, median, minimum and maximum."""


def interview_years(stock: Stock, years: Iterable[int]) -> dict[int, InterviewYear]:
    chosen = {"stock": stock, "year__in": list(years)}
    answers: dict[int, Answers] = defaultdict(lambda: defaultdict(Counter))
    for tally in InterviewTally.objects.filter(**chosen):
        answers[tally.year][tally.question][tally.answer] = tally.people
    results = {
        year: InterviewYear(None, None, None, given, (None, None, None, None))
        for year, given in answers.items()
    }
    for row in InterviewSummary.objects.filter(**chosen):
        fished = (
            row.mean_years_fished,
            row.median_years_fished,
            row.fewest_years_fished,
            row.most_years_fished,
        )
        results[row.year] = InterviewYear(
            row.interviews, row.first_date, row.last_date, answers[row.year], fished
        )
    single = defaultdict(list)
    for interview in Interview.objects.filter(**chosen):
        single[interview.year].append(interview)
    results |= {year: _summarise(interviews) for year, interviews in single.items()}
    return dict(sorted(results.items()))


def _summarise(interviews: Sequence[Interview]) -> InterviewYear:
    answers: Answers = defaultdict(Counter)
    for each in interviews:
        elsewhere = {True: "Yes", False: "No", None: "Unknown"}[each.fishes_elsewhere]
        answers[Question.RESIDENCY][each.residency or "Unknown"] += 1
        answers[Question.USUAL_LOCATION][each.usual_location or "Unknown"] += 1
        answers[Question.FISHES_ELSEWHERE][elsewhere] += 1
        areas = dict.fromkeys(area.strip() for area in each.other_areas.split(","))
        answers[Question.OTHER_AREAS].update(filter(None, areas))
    dates = [each.date for each in interviews if each.date]
    years = [each.years_fished for each in interviews if each.years_fished is not None]
    return InterviewYear(
        len(interviews),
        min(dates, default=None),
        max(dates, default=None),
        answers,
        (fmean(years), median(years), min(years), max(years)) if years else (None,) * 4,
    )
