"""The earlier versions of figures that were revised."""

from collections import defaultdict
from typing import Any

from fishdb.models import AnnualAge, AnnualFigure, SurveyEstimate
from reports.selection import Selection
from reports.table import Column, Result
from reports.tables.parts import YEAR_COLUMN, fish, tidy


def revisions(selection: Selection) -> Result:
    """Every version of the annual figures and SWHS estimates that have changed."""
    assessment = selection.assessment
    stock, rows = assessment.stock, []
    surveys = {"fishery__in": assessment.records.fisheries}
    subjects: list[tuple[Any, dict[str, Any]]] = [
        (AnnualFigure, {"stock": stock}),
        (AnnualAge, {"stock": stock}),
        (SurveyEstimate, surveys),
    ]
    for model, scope in subjects:
        versions = defaultdict(list)
        for version in model.history.filter(**scope).order_by("history_id"):
            versions[version.id].append(version)
        revised = [pk for pk, each in versions.items() if len({v.value for v in each}) > 1]
        for record in model.objects.filter(pk__in=revised):
            if getattr(record, "species_id", None) not in (None, stock.species_id):
                continue
            for number, each in enumerate(
                versions[record.pk] * len(selection.among([record.year])), 1
            ):
                values = (each.value, getattr(each, "se", None), each.source)
                rows.append((record.year, str(record), number, *values))
    columns = [
        *(YEAR_COLUMN, Column("figure", "Figure"), fish("version", "Version")),
        *(fish("value", "Value"), fish("se", "SE"), Column("source", "Source")),
    ]
    rows.sort(key=lambda row: row[:3])
    return Result(tidy("revisions", f"Revised figures for {selection.subject()}.", columns, rows))
