"""The harvest that each mixture stands for, and the strata that make up a fishery's season."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from assessment.amount import Amount
from assessment.assess import Assessment
from assessment.stats.estimate import Estimate
from fishdb.models import Mixture


def _season(mixture: Mixture) -> tuple[int | None, int | None]:
    return mixture.fishery_id, mixture.year


def _fishery_harvest(assessment: Assessment, mixture: Mixture) -> Amount:
    if mixture.fishery_id and mixture.year:
        harvests = assessment.harvests
        for each in (*harvests.of_year(mixture.year), *harvests.excluded(mixture.year)):
            if each.fishery.pk == mixture.fishery_id:
                return each.final
    return Amount(None)


def described(
    assessment: Assessment, chosen: Sequence[Mixture], every: Sequence[Mixture]
) -> list[dict[str, Any]]:
    """Only a season's one unstratified mixture can stand for the fishery's whole harvest."""
    unstratified = Counter(_season(each) for each in every if each.stratum is None)
    rows = []
    for mixture in chosen:
        amount = Amount(None)
        if mixture.harvest is not None:
            amount = Amount(Estimate.from_se(mixture.harvest, mixture.harvest_se))
        elif mixture.stratum is None and unstratified[_season(mixture)] == 1:
            amount = _fishery_harvest(assessment, mixture)
        rows.append(
            {
                "name": mixture.name,
                "fishery": mixture.fishery.name if mixture.fishery else "",
                "year": mixture.year,
                "stratum": mixture.stratum,
                "harvest": amount.value,
                "harvest_se": amount.se,
                "caveats": list(amount.caveats if amount.se is not None else ()),
            }
        )
    return rows


def seasons(
    assessment: Assessment, chosen: Sequence[Mixture], every: Sequence[Mixture]
) -> list[dict[str, Any]]:
    """Each stratified season with a chosen mixture: its strata, and what bars their sum."""
    strata: dict[tuple[int | None, int | None], list[Mixture]] = {}
    for mixture in every:
        if mixture.fishery_id and mixture.year and mixture.stratum is not None:
            strata.setdefault(_season(mixture), []).append(mixture)
    wanted, rows = {mixture.pk for mixture in chosen}, []
    for parts in strata.values():
        if not any(part.pk in wanted for part in parts):
            continue
        numbers = Counter(part.stratum or 0 for part in parts)
        gaps = [f"{part.name} was not analysed." for part in parts if part.pk not in wanted]
        for number in range(min(numbers), max(numbers) + 1):
            if numbers[number] != 1:
                fault = "several mixtures" if numbers[number] else "no sample"
                gaps.append(f"Stratum {number} has {fault}.")
        rows.append(
            {
                "fishery": parts[0].fishery.name if parts[0].fishery else "",
                "year": parts[0].year,
                "mixtures": [part.name for part in parts],
                "gaps": gaps,
                "fishery_harvest": _fishery_harvest(assessment, parts[0]).value,
            }
        )
    return rows
