"""How one number was made: its method, its parts, its settings and its records."""

from collections.abc import Iterator
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from assessment.amount import Amount
from assessment.assess import Assessment
from assessment.runs import YearRun
from fishdb import models
from reports.formatting import show
from reports.pages.downloads import may_view
from reports.pages.panels import panels
from reports.pages.record_links import Link, list_link, record_link
from reports.pages.stocks import check_year, select_stock
from reports.table import COUNT, PERCENT
from reports.tables.runs import quantities
from reports.tables.sampling_notes import length_note, method_notes

COMPOSITION, RATE, HARVEST = "composition_", "exploitation_rate", "harvest_"


def _parts(run: YearRun, name: str) -> list[str]:
    """The quantities that a quantity is computed from."""
    fisheries = {f"{HARVEST}{each.fishery.key}": each for each in run.fisheries}
    if name.startswith(RATE):
        return [name.replace(RATE, "harvest"), "total_run"]
    return {
        "escapement": [] if run.escapement.figure else ["count", "harvest_above_weir"],
        "harvest_above_weir": [
            key for key, each in fisheries.items() if each.link.share_above_weir
        ],
        "harvest": list(fisheries),
        "total_run": ["escapement", "harvest"],
    }.get(name, [])


def _shown(name: str, amount: Amount) -> dict[str, Any]:
    def spell(value: float | None) -> str:
        if value is None:
            return ""
        return f"{show(value, PERCENT)}%" if name.startswith(RATE) else show(value, COUNT)

    title = name.replace("_", " ").capitalize()
    return {
        "name": name,
        "title": title.replace("Harvest ", "Harvest: ")
        .replace(": above", " above")
        .replace("rate ", "rate: "),
        "value": spell(amount.value),
        "se": spell(amount.se),
        "amount": amount,
        "computed": spell(amount.computed.value) if amount.computed else "",
    }


def _sources(user: Any, assessment: Assessment, run: YearRun, name: str) -> Iterator[Link]:
    year, ledger = run.year, assessment.records.ledger
    for site in assessment.records.counting_sites(year) if name in ("count", "escapement") else ():
        if year in ledger.daily_totals[site.pk]:
            yield from list_link(
                user, models.DailyCount, f"Daily counts at {site.name}", year, site=site
            )
        figure = assessment.records.figure(year, models.AnnualFigure.Quantity.COUNT, site)
        for record in filter(
            None, (*ledger.undated[site.pk, year], ledger.seasons.get((site.pk, year)), figure)
        ):
            yield from record_link(user, record)
    for each in run.fisheries:
        if name == f"{HARVEST}{each.fishery.key}":
            stored = {
                models.PermitHarvest: ledger.permit_harvests,
                models.Permit: ledger.permits,
                models.PermitTotal: ledger.permit_totals,
                models.FishTicket: ledger.tickets,
                models.SurveyEstimate: ledger.surveys,
            }
            for model, found in stored.items():
                if found.get((each.fishery.pk, year)):  # type: ignore[attr-defined]
                    noun = str(model._meta.verbose_name_plural)
                    yield from list_link(
                        user, model, noun[0].upper() + noun[1:], year, fishery=each.fishery
                    )
            if each.reported.figure:
                yield from record_link(user, each.reported.figure)
    for part in run.parts if name == "harvest" else ():
        if part.amount.figure and not part.amount.figure.fishery_id:
            yield from record_link(user, part.amount.figure)
    if name == "escapement" and run.goal:
        yield from record_link(user, run.goal)
    if figure := dict(quantities(run))[name].figure:
        yield from record_link(user, figure)


def _settings(record: Any) -> list[tuple[str, str]]:
    skipped = ("id", "note", "stock", "fishery", "first_year", "last_year")
    found = []
    for field in record._meta.fields:
        value = getattr(record, field.name) if field.name not in skipped else None
        if value not in (None, ""):
            label = dict(field.flatchoices).get(value, value)
            spelled = (
                show(label, COUNT)
                if isinstance(label, bool)
                else f"{label:g}"
                if isinstance(label, float)
                else label
            )
            found.append((field.verbose_name[0].upper() + field.verbose_name[1:], str(spelled)))
    return found


def _composition(user: Any, assessment: Assessment, year: int, key: str) -> dict[str, Any]:
    component = assessment.compositions[year].get(key)
    if component is None:
        raise Http404
    settings = assessment.records.settings(year)
    links: list[Link] = []
    for fishery, sample in assessment.samples.of_year(year):
        if sample is component.sample or component.sample is None:
            model = models.Fish if sample.single_fish else models.SampleTally
            text = f"{sample.size:,} fish sampled {f'from {fishery}' if fishery else 'at the weir'}"
            links += list_link(user, model, text, year, stock=assessment.stock, fishery=fishery)
    total = {"inriver_run": "count"}.get(key, key if key in ("escapement", "total_run") else "")
    return {
        "title": f"Age and sex composition of the {component.name}",
        "explanation": [*method_notes(component), *length_note(component)],
        "part_names": [total]
        if total
        else [f"{HARVEST}{each}" for each in component.members or [key]],
        "settings": _settings(settings),
        "links": [*links, *record_link(user, settings)],
    }


@may_view
def number_page(request: HttpRequest, slug: str, year: int, name: str) -> HttpResponse:
    check_year(year)
    selection = select_stock(slug).during(range(year, year + 1))
    assessment, user = selection.assessment, request.user
    run = assessment.runs[year]
    amounts = dict(quantities(run))
    if name.startswith(COMPOSITION):
        context = _composition(user, assessment, year, name.removeprefix(COMPOSITION))
    elif name in amounts:
        link = next(
            (each.link for each in run.fisheries if name == f"{HARVEST}{each.fishery.key}"), None
        )
        links = [*_sources(user, assessment, run, name), *(record_link(user, link) if link else ())]
        number = _shown(name, amounts[name])
        context = {
            "title": number["title"],
            "number": number,
            "part_names": _parts(run, name),
            "settings": _settings(link) if link else [],
            "links": list(dict.fromkeys(links)),
            "panels": panels(selection, "counts", "estimated-counts") if name == "count" else [],
        }
    else:
        raise Http404
    parts = [_shown(part, amounts[part]) for part in context.pop("part_names") if part in amounts]
    return render(
        request,
        "pages/number.html",
        {"stock": selection.stock, "year": year, "parts": parts, **context},
    )
