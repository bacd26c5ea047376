"""The results of one season."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from assessment.assess import Assessment
from assessment.comparisons import Comparison, compare
from assessment.compositions import ESCAPEMENT, TOTAL_RUN, UNSAMPLED_HARVEST, Component
from assessment.harvests import FisheryHarvest, Measure
from assessment.stats.loglinear import LogLinearModel
from assessment.stats.samples import length_at_age
from assessment.stats.significance import ChiSquareTest, ZTest
from reports.document import Block, Paragraph, Part
from reports.documents.annual.overview import GOAL_WORDS
from reports.documents.frame import section
from reports.documents.prose import number, percent, rate, see, with_se
from reports.formatting import listing, long_day, site_name
from reports.selection import Selection, stock_name
from reports.table import Table
from reports.tables.comparisons import other_name
from reports.tables.composition import age_sex_length
from reports.tables.parts import sentence_case
from reports.tables.sampling_notes import p_value

MAIN_SHARE = 0.1
"""Ages with less of the fish than this are left to the table."""


def _counts(assessment: Assessment, year: int) -> Iterator[str]:
    for site in assessment.records.counting_sites(year):
        season, where = assessment.counts.season(site, year), site_name(site.name)
        if season.first_date and season.last_date:
            dates = f"{long_day(season.first_date)} to {long_day(season.last_date)}"
            fish = number(season.recorded)
            whole = season.amount.estimate is not None and not season.in_progress
            if whole:
                yield f"The season at {where} ran from {dates} and totaled {fish} fish"
            elif season.in_progress:
                yield f"The season at {where} is under way, with {fish} fish so far"
            else:
                yield f"The records at {where} from {dates} hold {fish} fish"
            if (share := season.share_estimated) and share.total:
                estimated = f"{number(season.estimated)} ({percent(share.total)})"
                yield f", of which {estimated} were estimated"
            midpoint = assessment.counts.curve(site, year).date_reaching(0.5)
            yield (f"; half had passed by {long_day(midpoint)}. " if midpoint and whole else ". ")
        elif season.amount.estimate:
            yield f"The total at {where} was {with_se(season.amount, 'fish')}. "


def _escapement(assessment: Assessment, year: int) -> Iterator[str]:
    run = assessment.runs[year]
    if run.escapement.estimate is None:
        yield f"Escapement is not available, for want of {listing(run.escapement.missing)}. "
        return
    if run.harvest_above.value:
        yield f"The harvest above the weir was {with_se(run.harvest_above, 'fish')}. "
    yield f"Spawning escapement was {number(run.escapement.value)} fish"
    if run.escapement.se:  # If it has none, a caveat says so.
        yield f" (SE {number(run.escapement.se)})"
    if run.goal and run.goal_status:
        yield f", {GOAL_WORDS[run.goal_status]} the goal of {run.goal.bounds}"
    yield ". "
    yield from (f"{caveat} " for caveat in run.escapement.caveats)


def _fishery(assessment: Assessment, harvest: FisheryHarvest) -> Iterator[str]:
    name, final, reported = (
        f"{harvest.fishery.name.lower()} harvest",
        harvest.final,
        harvest.reported,
    )
    if final.estimate is None:
        yield f"The {name} is not available. "
        return
    yield f"The {name} was {with_se(final, 'fish')}"
    if (reported.value or 0) > final.estimate.value:
        yield f", although {number(reported.value)} were reported"
    elif reported.estimate and reported.value != final.value:
        returned = harvest.permits and harvest.permits.rate
        permits = f" on the {percent(returned)} of permits that were returned" if returned else ""
        yield f", of which {number(reported.value)} were reported{permits}"
    catch, effort = (
        assessment.harvests.survey(harvest.fishery, harvest.year, measure)
        for measure in (Measure.CATCH, Measure.ANGLER_DAYS)
    )
    if catch:
        yield f", from a catch of {number(catch.value)}"
    if effort:
        yield f"; anglers fished {number(effort.value)} days for all species"
    yield ". "


def _run(assessment: Assessment, year: int) -> Iterator[str]:
    run = assessment.runs[year]
    for harvest in run.fisheries:
        yield from _fishery(assessment, harvest)
    if run.harvest.estimate and not run.fisheries:
        yield f"The harvest was {with_se(run.harvest, 'fish')}. "
    if run.total_run.estimate:
        yield f"The total run was {with_se(run.total_run, 'fish')}"
        exploitation = run.exploitation()
        yield f", of which fisheries took {rate(exploitation)}. " if exploitation.estimate else ". "
        yield from (f"{c} " for c in run.total_run.caveats if c not in run.escapement.caveats)
    elif run.fisheries:
        yield f"The total run is not available, for want of {listing(run.total_run.missing)}. "


def _findings(component: Component, comparisons: Sequence[Comparison]) -> Iterator[str]:
    others = defaultdict(list)
    for each in (each for each in comparisons if each.first is component):
        outcome = each.outcome
        if isinstance(outcome, LogLinearModel):
            yield f"By the log-linear model that fitted best, {outcome.meaning}. "
        if not isinstance(outcome, ZTest | ChiSquareTest):
            continue
        differed = "differed" if outcome.significant else "did not differ significantly"
        sentences = {
            "sex_ratio": f"The sex ratio {differed} from 1:1",
            "length_by_sex": f"Males and females {differed} in mean length",
        }
        if isinstance(outcome, ZTest) and outcome.significant:
            longer = "longer" if outcome.z > 0 else "shorter"
            sentences["length_by_sex"] = f"On average, males were {longer} than females"
        if each.test in sentences:
            yield f"{sentences[each.test]} ({p_value(outcome.p_value)}). "
        elif each.test == "age_between":
            others[differed].append(f"the {other_name(each)} ({p_value(outcome.p_value)})")
    for differed, names in others.items():
        yield f"Age composition {differed} from that of {listing(names)}. "


def _describe(component: Component, table: Table, comparisons: Sequence[Comparison]) -> Paragraph:
    result, sample = component.composition, component.sample
    parts: list[Part] = []
    if sample:
        aged = result.age.n if result.age else 0
        parts += [
            f"Of {number(sample.size)} fish sampled, {number(aged)} were aged",
            *see(table.name),
        ]
    shares = {age: result.cells[None, age].proportion for age in result.ages}
    main = sorted(
        (a for a in shares if shares[a].value >= MAIN_SHARE), key=lambda a: -shares[a].value
    )
    if main:
        ages = listing(f"{age} ({percent(shares[age].value)})" for age in main)
        parts.append(f"The main {'ages were' if len(main) > 1 else 'age was'} {ages}. ")
    if females := result.cells.get(("female", None)):
        parts.append(f"Females made up {rate(females.proportion)} of the fish. ")
    if sample and (length := length_at_age(sample.tallies()).get((None, None))):
        se = f" (SE {number(length.se)})" if length.se else ""
        parts.append(f"Mean length was {number(length.mean)} mm{se}. ")
    return Paragraph(*parts, *_findings(component, comparisons))


def _compositions(selection: Selection, year: int) -> Iterator[Block]:
    """Each sample and the fish it stands for. One sample for the whole run gets one table."""
    assessment = selection.assessment
    components = {k: c for k, c in assessment.compositions[year].items() if c.composition.cells}
    comparisons = compare(assessment, year)
    whole = components.get(TOTAL_RUN)
    if whole and whole.sample and assessment.runs[year].harvest.value:
        table = age_sex_length(selection, year, whole)
        described = _describe(components[whole.source], table, comparisons)
        yield from section("Age, Sex, and Length", [described, table], 3)
        return
    combined = components[UNSAMPLED_HARVEST].members if UNSAMPLED_HARVEST in components else ()
    for key, each in components.items():
        if key in (TOTAL_RUN, *combined):
            continue
        if not each.sampled and (key == ESCAPEMENT or not each.amount.value):
            continue
        table = age_sex_length(selection, year, each)
        if each.sampled:
            text = _describe(each, table, comparisons)
        else:
            lender = components[each.source].name
            text = Paragraph(
                f"These {with_se(each.amount, 'fish')} were not sampled, and are given the "
                f"composition of the {lender}",
                *see(table.name),
            )
        yield from section(f"Age, Sex, and Length of the {_title(each.name)}", [text, table], 3)


def _title(words: str) -> str:
    return " ".join(word if word == "and" else sentence_case(word) for word in words.split())


def _companion(other: Assessment, year: int) -> Iterator[Block]:
    if year not in other.years:
        return
    # One paragraph, so that a page break cannot put it under the other stock's table.
    parts: list[Part] = [*_counts(other, year), *_escapement(other, year)]
    tables = []
    if (weir := other.compositions.weir(year)) and weir.composition.cells:
        tables = [age_sex_length(Selection.of([other]), year, weir)]
        own = [each for each in compare(other, year) if not each.second]
        parts += _describe(weir, tables[0], own).parts
    yield Paragraph(*parts)
    yield from tables


def _without_samples(assessment: Assessment, year: int) -> str:
    if year in assessment.broods.returns:
        return f"The ages of {year} are on record only as yearly figures, without their samples."
    return f"No age, sex, or length samples are on record for {year}."


def has_detail(assessment: Assessment, year: int) -> bool:
    """Whether there is more to tell of a year than its row in the table of runs."""
    daily = (year in assessment.counts.daily_years(site) for site in assessment.records.sites)
    run = assessment.runs[year]
    return any(daily) or bool(run.count.estimate or run.fisheries or assessment.compositions[year])


def season(selection: Selection, year: int) -> Iterator[Block]:
    assessment = selection.assessment
    counted = Paragraph(*_counts(assessment, year), *_escapement(assessment, year))
    yield from section("Count and Escapement", [counted], 3)
    if sentences := list(_run(assessment, year)):
        yield from section("Harvest and Total Run", [Paragraph(*sentences)], 3)
    if assessment.compositions[year]:
        yield from _compositions(selection, year)
    else:
        yield Paragraph(_without_samples(assessment, year))
    for other in assessment.companions:
        yield from section(_title(stock_name(other.stock)), _companion(other, year), 3)
