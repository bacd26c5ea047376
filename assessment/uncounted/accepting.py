"""Stores the estimate that a biologist accepts for a gap, or takes it back."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.db import transaction

from assessment.assess import Assessment
from assessment.stats.uncounted.result import Filled, daily_variances
from assessment.uncounted.review import Opening, Review
from assessment.uncounted.seasons import ACCEPTED, basis_of, own_note
from fishdb.conflicts import locked
from fishdb.errors import FishdbError
from fishdb.models import DailyCount, Site, UndatedCount

Pick = tuple[Opening, str]
"""A gap and the name of a method."""


def picks(review: Review, method: str | None) -> list[Pick]:
    """For the chosen gap or, without one, for those with no estimate that the method suits.

    With no method, each gap gets its default.
    """
    key = review.choices.get("gap")
    openings = [each for each in review.chosen(key) if key or each.estimated is None]
    if method:
        openings = [
            each
            for each in openings
            if method in (*review.offers[each.gap].estimates, *review.offers[each.gap].refusals)
        ]
    if not openings:
        which = f"gap that {method} applies to" if method else "gap"
        hint = "" if key else " and that lacks an estimate. To replace one, name its gap"
        raise FishdbError(f"{review.site.name} has, in {review.year}, no {which}{hint}.")
    found = []
    for each in openings:
        offers = review.offers[each.gap]
        if (name := method or offers.default) is None or name not in offers.estimates:
            why = [f"{m}: {text}" for m, text in offers.refusals.items() if method in (None, m)]
            raise FishdbError(f"Nothing was accepted. For the gap {each.key}, {' '.join(why)}")
        found.append((each, name))
    return found


def describe(filled: Filled) -> str:
    years = f" Years: {', '.join(map(str, filled.years))}." if filled.years else ""
    return (
        f"{filled.fish:,.0f} fish in the gap (SE {filled.se:,.0f}; 90% interval "
        f"{filled.lower:,.0f} to {filled.upper:,.0f}). {filled.basis}{years}"
    )


def _current(shown: Review, version: str | None) -> Review:
    """The review again, from records that are now held against other writers."""
    site = locked(Site.objects.filter(pk=shown.site.pk)).get()
    for model in (DailyCount, UndatedCount):
        list(locked(model.objects.filter(site=site, year=shown.year)).values_list("pk"))
    counts = Assessment(shown.counts.records.stock).counts
    if shown.year in counts.daily_years(site):
        review = Review(counts, site, shown.year, shown.choices)
        if review.version == (shown.version if version is None else version):
            return review
    raise FishdbError(
        f"The counts at {site.name} changed after these estimates were shown, so nothing was "
        "stored. Look at the estimates again."
    )


def _rows(review: Review, opening: Opening) -> list[Any]:
    """The gap's records, with unsaved ones for days that have none."""
    site, year, period = review.site, review.year, opening.gap.kind
    if period != "days":
        stored = UndatedCount.objects.filter(site=site, year=year, period=period).first()
        return [stored or UndatedCount(site=site, year=year, period=period)]
    days = {day.date: day for day in site.daily_counts.filter(date__in=opening.dates)}
    return [days.get(date) or DailyCount(site=site, date=date) for date in opening.dates]


def _save(row: Any, values: Mapping[str, object], reason: str, user: Any) -> None:
    if row.pk and all(getattr(row, name) == value for name, value in values.items()):
        return
    for name, value in values.items():
        setattr(row, name, value)
    row._change_reason, row._history_user = reason, user
    row.save()


def _standing(review: Review, apart_from: list[Opening]) -> list[Pick]:
    """Earlier acceptances that their method still gives, and whose covariances are thus known."""
    keys = {each.key for each in apart_from}
    return [
        (each, each.method)
        for each in review.openings
        if each.key not in keys
        and (filled := review.offers[each.gap].estimates.get(each.method))
        and each.basis == describe(filled)
        and math.isclose(each.estimated or 0, filled.fish, abs_tol=1e-6)
    ]


def _store(review: Review, chosen: list[Pick], user: Any) -> None:
    by_method = defaultdict(list)
    for opening, method in chosen:
        by_method[method].append(opening)
    for method, openings in by_method.items():
        estimates = [review.offers[each.gap].estimates[method] for each in openings]
        shared = daily_variances(estimates)
        for opening, filled, variances in zip(openings, estimates, shared, strict=True):
            parts = list(zip(filled.daily, variances, strict=True))
            if opening.gap.kind != "days":
                parts = [(filled.fish, variances.sum())]
            for row, (fish, variance) in zip(_rows(review, opening), parts, strict=True):
                values = {
                    "estimated": float(fish),
                    "estimated_se": math.sqrt(variance),
                    "method": method,
                    "note": "\n".join([*own_note(row), ACCEPTED + describe(filled)]),
                }
                _save(row, values, "Accepted an estimate", user)


@transaction.atomic
def accept(
    shown: Review, method: str | None, user: Any = None, version: str | None = None
) -> list[Pick]:
    """Store estimates beside the counts, which are never changed. All are stored, or none."""
    review = _current(shown, version)
    chosen = picks(review, method)
    _store(review, chosen + _standing(review, [each for each, _ in chosen]), user)
    return chosen


def _restore(row: Any, user: Any) -> None:
    """Put back the estimate that the record had before, or remove a record made for this one."""
    versions = row.history.order_by("-history_id")
    earlier = next((each for each in versions if not basis_of(each)), None)
    note, reason = "\n".join(own_note(row)), "Took back an accepted estimate"
    values = {name: getattr(earlier, name, None) for name in ("estimated", "estimated_se")}
    empty = row.counted is None and values["estimated"] is None
    if empty and (isinstance(row, UndatedCount) or not (earlier or note or row.partial)):
        row._change_reason, row._history_user = reason, user
        row.delete()
    else:
        _save(row, values | {"method": getattr(earlier, "method", ""), "note": note}, reason, user)


@transaction.atomic
def take_back(shown: Review, user: Any = None, version: str | None = None) -> list[Opening]:
    """Undo the acceptance of the chosen gap, or of all."""
    review = _current(shown, version)
    openings = [each for each in review.chosen(review.choices.get("gap")) if each.basis]
    if not openings:
        raise FishdbError(f"There is no accepted estimate to take back at {review.site.name}.")
    for opening in openings:
        for row in filter(basis_of, _rows(review, opening)):
            _restore(row, user)
    _store(review, _standing(review, openings), user)
    return openings
