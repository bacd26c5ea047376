"""Stored annual figures that the other records do not bear out."""

from collections.abc import Iterator

from assessment.assess import Assessment
from assessment.checks.evidence import Evidence
from assessment.checks.finding import Code, Finding, Place, number
from fishdb.models import AnnualAge, AnnualFigure

Quantity, Part, Unit = AnnualFigure.Quantity, AnnualAge.Component, AnnualAge.Unit
ROUNDING = 0.5
"""How far a figure printed in whole fish may lie from the computed one."""
PROPORTION_ROUNDING = 0.005


def figures_against_detail(evidence: Evidence) -> Iterator[Finding]:
    results = evidence.results
    sites = {site.pk: site for site in results.records.sites}
    for figure in results.records.ledger.figures[results.stock.pk]:
        if figure.value is None:
            continue
        computed = _computed(results, figure)
        if computed is None or abs(computed - figure.value) <= ROUNDING:
            continue
        owner = sites.get(figure.site_id or 0) or figure.fishery
        message = (
            f"{figure.get_quantity_display()}{f' ({owner.name})' if owner else ''} is stored as "
            f"{number(figure.value)}, but the detailed records give {number(computed)}."
        )
        if figure.adopted:
            message += f" It is adopted: {figure.reason.rstrip('.')}."
        code = Code.ADOPTED_DIFFERS if figure.adopted else Code.FIGURE_DIFFERS
        yield Finding(code, figure.year, message, Place.of(figure))


def _computed(results: Assessment, figure: AnnualFigure) -> float | None:
    """What the records would give if this figure were not stored."""
    run, quantity = results.runs[figure.year], figure.quantity
    amount = None
    if quantity in (Quantity.HARVEST_ABOVE, Quantity.HARVEST_BELOW):
        if not run.fisheries or any(each.final.value is None for each in run.fisheries):
            return None
        whole = sum(each.final.value or 0 for each in run.fisheries)
        above = sum((each.final.value or 0) * each.link.share_above_weir for each in run.fisheries)
        return above if quantity == Quantity.HARVEST_ABOVE else whole - above
    if quantity == Quantity.BROOD_RETURN:
        return next((b.total for b in results.broods.table.broods if b.year == figure.year), None)
    if quantity == Quantity.ESCAPEMENT:
        amount = run.escapement
    elif site := next((s for s in results.records.sites if s.pk == figure.site_id), None):
        amount = results.counts.season(site, figure.year).amount
    elif figure.fishery and quantity == Quantity.OTHER_SPECIES:
        amount = results.harvests.other_species(figure.fishery, figure.year)
    elif harvest := next((h for h in run.fisheries if h.fishery == figure.fishery), None):
        amount = harvest.reported if quantity == Quantity.REPORTED_HARVEST else harvest.final
    estimate = amount and (amount.computed if amount.figure == figure else amount.estimate)
    return estimate.value if estimate else None


def ages_against_total(evidence: Evidence) -> Iterator[Finding]:
    stored = evidence.results.broods.stored
    for (year, part), rows in stored.items():
        added, unit = sum(row.value for row in rows), rows[0].unit
        whole: float | None = 1.0
        slack = PROPORTION_ROUNDING * len(rows)
        if unit == Unit.FISH:
            whole = getattr(evidence.results.runs[year], part).value
            slack = ROUNDING * (len(rows) + 1)
        if unit == Unit.SAMPLE or whole is None or abs(added - whole) <= slack:
            continue
        # Years at the edge of a copied brood table lack some ages, and so fall short.
        ages = {row.total_age for (_, p), each in stored.items() if p == part for row in each}
        if unit == Unit.FISH and added < whole and len(rows) < len(ages):
            continue
        name = rows[0].get_component_display().lower()
        message = f"The proportions by age of the {name} add up to {added:.3f}, not 1."
        if unit == Unit.FISH:
            message = (
                f"The {name} by age adds up to {number(added)}, but is {number(whole)} in all."
            )
        lookup = {"stock": evidence.results.stock.pk, "year": year, "component": part}
        yield Finding(Code.AGES_DIFFER, year, message, Place(AnnualAge, lookup=lookup))


def adopted_ages_against_samples(evidence: Evidence) -> Iterator[Finding]:
    broods = evidence.results.broods
    for (year, _), rows in broods.stored.items():
        for row in rows:
            if not row.adopted or not (sampled := broods.sampled(year)):
                continue
            cell, fish = broods.summarised(year).get(row.total_age), sampled.get(row.total_age, 0.0)
            if cell and cell.value is not None and abs(cell.value - fish) > ROUNDING:
                message = (
                    f"The run at age {row.total_age} is stored as {number(cell.value)}, but the "
                    f"samples give {number(fish)}. It is adopted: {row.reason.rstrip('.')}."
                )
                yield Finding(Code.ADOPTED_DIFFERS, year, message, Place.of(row))
