"""The methods, as the stock's settings and records in the report's years make them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from assessment.assess import Assessment
from assessment.comparisons import compare
from assessment.compositions import TOTAL_RUN, UNSAMPLED_HARVEST, Component
from assessment.counts import SeasonCount
from assessment.harvests import FisheryHarvest
from fishdb.models import AnnualFigure
from reports.document import Block, Equation, Paragraph
from reports.documents.annual.uncounted import estimate_statements
from reports.documents.frame import section
from reports.documents.prose import symbols
from reports.documents.references import cite
from reports.formatting import listing, site_name, year_span
from reports.selection import Selection
from reports.tables.parts import in_years
from reports.tables.sampling_notes import method_notes


def _by_years(statements: Iterable[tuple[int, str]], years: list[int]) -> list[str]:
    """Each sentence once, led by its years unless it holds in all of them."""
    groups = defaultdict(list)
    for year, sentence in statements:
        groups[sentence].append(year)
    return [
        f"{text if set(when) == set(years) else in_years(text, when)} "
        for text, when in groups.items()
    ]


def _quoted(subject: str, figure: AnnualFigure) -> str:
    source = f"is taken from {figure.source}" if figure.source else "is on record as a yearly total"
    return f"The {subject} {source}."


def _count_statements(season: SeasonCount) -> Iterator[str]:
    subject = f"total at {site_name(season.site.name)}"
    if season.amount.figure and season.amount.estimate:
        yield _quoted(subject, season.amount.figure)
    elif season.days:
        yield f"The {subject} is the sum of its daily counts."
    if season.estimated:
        yield "Totals include estimates of fish that could not be counted."


def _counting(assessment: Assessment, years: list[int]) -> Iterator[Block]:
    statements = [
        (year, text)
        for each in (assessment, *assessment.companions)
        for year in years
        for site in each.records.counting_sites(year)
        for text in (
            *_count_statements(each.counts.season(site, year)),
            *estimate_statements(each.counts, site, year),
        )
    ]
    if statements:
        yield Paragraph(
            *_by_years(statements, years),
            "A day entered as not counted is never taken as a day without fish. The midpoint of a "
            "run is the first day on which the cumulative count reached half the season's total.",
        )


def _harvest_statements(harvest: FisheryHarvest) -> Iterator[str]:
    link, name = harvest.link, f"{harvest.fishery.name.lower()} harvest"
    if harvest.final.estimate is None:
        return
    if figure := harvest.final.figure:
        yield _quoted(name, figure)
    elif figure := harvest.reported.figure:
        yield _quoted(f"reported {name}", figure)
    else:
        yield f"The {name} is {harvest.reported.method[0].lower()}{harvest.reported.method[1:]}."
    if harvest.expanded:
        factor = f"{link.unreturned_factor:g}"
        yield f"An unreturned permit is assumed to take {factor} times as much as a returned one."
    if link.share_above_weir:
        yield f"Of the {name}, {100 * link.share_above_weir:g}% is assumed to be above the weir."


def _harvests(assessment: Assessment, years: list[int]) -> Iterator[Block]:
    harvests = [each for year in years for each in assessment.runs[year].fisheries]
    harvests.sort(key=lambda each: each.fishery.name)
    if statements := [(h.year, text) for h in harvests for text in _harvest_statements(h)]:
        yield Paragraph(*_by_years(statements, years))
    if any(each.expanded for each in harvests):
        yield Paragraph(
            *symbols("With a reported harvest *h*, a share *r* of permits returned, and a factor "),
            *symbols("*f* for the others, "),
            f"the harvest on all permits ({cite('witteveen')}) is",
        )
        yield Equation(r"\hat{H} = h + f\,\left(\dfrac{h}{r} - h\right).")


def _sample_statements(components: Mapping[str, Component]) -> Iterator[str]:
    borrowers = defaultdict(list)
    for each in components.values():
        if each.sampled:
            for sentence in method_notes(each):
                if " pooled over " in sentence or " stratified by " in sentence:
                    plain = sentence.split(", as a chi-square")[0].rstrip(".")
                    yield f"For the {each.name}, {plain[0].lower()}{plain[1:]}."
        elif each.source in components and each.key not in (TOTAL_RUN, UNSAMPLED_HARVEST):
            borrowers[components[each.source].name].append(each.name)
    for lender, names in borrowers.items():
        fisheries = [name.removesuffix(" harvest") for name in names if name.endswith(" harvest")]
        groups = [f"the {name}" for name in names if not name.endswith(" harvest")]
        if fisheries:
            groups.append(f"the {listing(fisheries)} harvest{'s' * (len(fisheries) > 1)}")
        yield f"The sample of the {lender} also gives the ages of {listing(groups)}."


def _composition(assessment: Assessment, years: list[int]) -> Iterator[Block]:
    sampled = [year for year in years if assessment.compositions[year]]
    if not sampled:
        return
    statements, borrowed = [], False
    for year in sampled:
        components = assessment.compositions[year]
        statements += [(year, text) for text in _sample_statements(components)]
        borrowed |= not all(each.sampled for each in components.values())
        settings = assessment.records.settings(year)
        if settings.pooling == settings.Pooling.CHI_SQUARE:
            statements.append(
                (year, "Strata are pooled unless a chi-square test finds that they differ.")
            )
        if settings.youngest_age or settings.oldest_age:
            limits = f"{settings.youngest_age or 'any'} to {settings.oldest_age or 'any'}"
            statements.append((year, f"Only fish of total age {limits} are used."))
    yield Paragraph(
        "Ages are in European notation: winters in fresh water, a point, then winters at sea. "
        "Proportions by age use the fish that were aged, those by sex the fish that were sexed, "
        "and those by age and sex the fish that were both. ",
        *_by_years(statements, sampled),
    )
    corrected = [year for year in sampled if assessment.records.settings(year).finite_population]
    yield Paragraph(
        *symbols("With *n* usable fish sampled from *N*, the proportion in class *a* "),
        f"and its variance ({cite('cochran')}) are",
    )
    factor = r"\left(1 - \dfrac{n}{N}\right)" if corrected else ""
    yield Equation(
        rf"\hat{{p}}_a = \dfrac{{n_a}}{{n}}, \qquad \mathrm{{var}}(\hat{{p}}_a) = {factor}"
        r"\dfrac{\hat{p}_a (1 - \hat{p}_a)}{n - 1}."
    )
    if uncorrected := [year for year in sampled if year not in corrected]:
        when = f" in {year_span(uncorrected)}" if corrected else ""
        yield Paragraph(f"No finite population correction is made{when}.")
    weirs = filter(None, map(assessment.compositions.weir, sampled))
    if any(w.composition.age and w.composition.age.method == "stratified" for w in weirs):
        yield Paragraph(*symbols("A stratified estimate weights each stratum *i* by its passage:"))
        yield Equation(
            r"\hat{N}_a = \sum_i N_i\,\hat{p}_{ia}, \qquad "
            r"\mathrm{var}(\hat{N}_a) = \sum_i N_i^2\,\mathrm{var}(\hat{p}_{ia})."
        )
    if borrowed:
        yield Paragraph(
            "The number of fish of a class in an estimated total is the product of the total and "
            f"the proportion, whose variance ({cite('goodman')}) is"
        )
        yield Equation(
            r"\mathrm{var}(\hat{N}\hat{p}) = \hat{N}^2\,\mathrm{var}(\hat{p}) + "
            r"\hat{p}^2\,\mathrm{var}(\hat{N}) - \mathrm{var}(\hat{p})\,\mathrm{var}(\hat{N})."
        )


def _tests(assessment: Assessment, years: list[int]) -> Iterator[Block]:
    made = {each.test for year in years for each in compare(assessment, year)}
    kinds = {
        "Sex ratios and mean lengths are compared by z tests. ": {"sex_ratio", "length_by_sex"},
        "Compositions are compared by chi-square tests, which leave out rare ages. ": {
            "age_between",
            "age_among_strata",
        },
        "A log-linear model of age, sex, and stratum is chosen by likelihood ratio tests "
        f"({cite('agresti')}). ": {"age_sex_time"},
    }
    if used := [words for words, tests in kinds.items() if tests & made]:
        yield Paragraph(
            *used,
            "A difference is called significant when P is below 0.05. No test is made of too few "
            "fish.",
        )


def _total_run(assessment: Assessment, years: list[int]) -> Iterator[Block]:
    runs = [run for year in years if (run := assessment.runs[year]).run]
    if not runs:
        return
    rates = (
        "The variance of a rate comes from the delta method and allows for the harvest being part "
        "of the run. A total is not available if any part of it is missing."
    )
    if not any(run.fisheries or run.count.estimate for run in runs):
        yield Paragraph(
            "Escapement and harvest are on record as yearly figures. The total run is their sum, "
            f"and the exploitation rate is the harvest divided by the run. {rates}"
        )
        return
    yield Paragraph(
        *symbols(
            "With a count *W* and harvests *H*, of which a share *a* is taken above the weir, the "
            "escapement, total run, and exploitation rate of fishery *j* "
        ),
        f"({cite('krueger')}) are",
    )
    yield Equation(
        r"\hat{S} = W - \sum_j a_j \hat{H}_j, \qquad \hat{N} = \hat{S} + \sum_j \hat{H}_j, "
        r"\qquad \hat{U}_j = \dfrac{\hat{H}_j}{\hat{N}}."
    )
    yield Paragraph(
        f"Counts, fish tickets, and harvests reported on permits are treated as censuses. {rates}"
    )


def _brood_table(assessment: Assessment, years: list[int]) -> Iterator[Block]:
    if any(brood.known for brood in assessment.broods.table.broods if brood.year <= years[-1]):
        imputing = (
            "A run without ages is shared out by the mean age composition, and a brood that lacks "
            f"only minor ages is completed from the mean maturity schedule ({cite('schmidt')})."
        )
        yield Paragraph(
            "The brood table arranges each run by total age under the year of spawning. ",
            imputing * assessment.records.settings(years[-1]).impute_brood_cells,
        )


def methods(selection: Selection, years: list[int]) -> Iterator[Block]:
    assessment = selection.assessment
    yield from section("Counts", _counting(assessment, years), 2)
    yield from section("Harvests", _harvests(assessment, years), 2)
    samples = [*_composition(assessment, years), *_tests(assessment, years)]
    yield from section("Age, Sex, and Length", samples, 2)
    yield from section("Total Run and Exploitation", _total_run(assessment, years), 2)
    yield from section("Brood Table", _brood_table(assessment, years), 2)
