"""Harvests that are missing, doubled or impossible."""

from collections.abc import Iterator

from assessment.assess import Assessment
from assessment.checks.evidence import Evidence
from assessment.checks.finding import Code, Finding, Place, number
from fishdb.models import AnnualFigure, FishTicket, PermitHarvest, StockFishery, SurveyEstimate


def permit_totals_against_permits(evidence: Evidence) -> Iterator[Finding]:
    records = evidence.results.records
    fisheries = {fishery.pk: fishery for fishery in records.fisheries}
    for (fishery_id, year), total in records.ledger.permit_totals.items():
        single = records.ledger.permits.get((fishery_id, year))
        if fishery_id not in fisheries or not single:
            continue
        pairs = [("returned", total.returned, single["back"])]
        # A file of nothing but returned permits says little about how many were issued.
        if single["issued"] > min(single["back"], total.issued or 0):
            pairs.append(("issued", total.issued, single["issued"]))
        for what, stored, listed in pairs:
            if stored is not None and stored != listed:
                message = (
                    f"{fisheries[fishery_id].name}: the total has {stored:,} permits {what}, "
                    f"but the single permits come to {listed:,}."
                )
                yield Finding(Code.PERMITS_DIFFER, year, message, Place.of(total))


def _sources(results: Assessment, fishery_id: int, year: int) -> dict[str, Place]:
    ledger, species, key = results.records.ledger, results.stock.species_id, (fishery_id, year)
    lookup = {"fishery": fishery_id, "year": year, "species": species}
    sources = {}
    if any(row["species_id"] == species for row in ledger.permit_harvests.get(key, ())):
        sources["permit harvests"] = Place(PermitHarvest, lookup=lookup)
    if any(row["species_id"] == species for row in ledger.tickets.get(key, ())):
        sources["fish tickets"] = Place(FishTicket, lookup=lookup)
    for row in ledger.surveys.get(key, ()):
        if row.species_id == species and row.measure == SurveyEstimate.Measure.HARVEST:
            sources["a survey estimate"] = Place.of(row)
    return sources


def two_kinds_of_source(evidence: Evidence) -> Iterator[Finding]:
    results = evidence.results
    for year in results.run_years:
        for link in results.records.links(year):
            if len(sources := _sources(results, link.fishery_id, year)) > 1:
                message = f"{link.fishery.name} has {' and '.join(sources)}. Keep one kind."
                yield Finding(Code.TWO_SOURCES, year, message, [*sources.values()][-1])


def _parted(one: StockFishery, other: StockFishery) -> bool:
    return bool(one.areas and other.areas) and not set(one.areas) & set(other.areas)


def shared_fisheries(evidence: Evidence) -> Iterator[Finding]:
    """Detailed harvests belong to a fishery and species, so each stock of both gets all."""
    results, stock = evidence.results, evidence.results.stock
    links = evidence.singles.fishery_links
    for year in results.run_years:
        for each in results.runs[year].fisheries:
            if each.final.estimate is None or each.final.figure or each.reported.figure:
                continue
            tickets = "fish tickets" in _sources(results, each.fishery.pk, year)
            others = [
                link.stock.name
                for link in links[each.fishery.pk]
                if link.stock_id != stock.pk and link.stock.species_id == stock.species_id
                if link.covers(year) and not (tickets and _parted(each.link, link))
            ]
            if others:
                remedy = "statistical areas" if tickets else "adopted harvest figure"
                message = (
                    f"{each.fishery.name} also adds to the run of {' and '.join(others)}, so the "
                    f"same fish count in each. Give each stock its own {remedy}."
                )
                yield Finding(Code.SHARED_FISHERY, year, message, Place.of(each.link))


def harvest_above_exceeds_count(evidence: Evidence) -> Iterator[Finding]:
    results = evidence.results
    for year in results.run_years:
        run = results.runs[year]
        above, count = run.harvest_above.value, run.count.value
        if above is None or count is None or above <= count:
            continue
        figure = results.records.figure(year, AnnualFigure.Quantity.HARVEST_ABOVE)
        links = [each.link for each in run.fisheries if each.link.share_above_weir]
        message = f"{number(above)} fish were taken above the weir, but {number(count)} passed it."
        yield Finding(Code.HARVEST_EXCEEDS_COUNT, year, message, Place.of(figure or links[0]))


def missing_years(evidence: Evidence) -> Iterator[Finding]:
    results = evidence.results
    years = results.run_years
    for year in range(years[0], years[-1] + 1) if years else ():
        run = results.runs[year]
        sites = results.records.counting_sites(year)
        if run.harvest.estimate or any(results.counts.season(s, year).in_progress for s in sites):
            continue
        for each in run.fisheries:
            withheld = each.final.figure or each.reported.figure
            doubled = len(_sources(results, each.fishery.pk, year)) > 1
            if each.final.estimate is None and not (withheld or doubled):
                message = f"The run is not known for want of {'; '.join(each.final.missing)}."
                yield Finding(Code.MISSING_HARVEST, year, message, Place.of(each.link))
