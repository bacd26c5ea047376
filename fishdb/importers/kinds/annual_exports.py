"""Stored annual figures and ages, laid out as a run table or a brood table."""

from collections import defaultdict
from typing import Any

from fishdb.importers.kinds.annual import FIGURES, INDEX, Quantity, Unit
from fishdb.importers.kinds.base import Export, of_stock
from fishdb.models import AnnualAge, AnnualFigure, Site, Stock


def export_runs(stock: Stock | None) -> Export:
    """The stored annual figures. The season total of a lone site is `weir_count`."""
    years: dict[tuple[str, int], dict[str, Any]] = defaultdict(dict)
    names = {quantity.value: field for field, quantity in FIGURES.items()}
    figures = of_stock(AnnualFigure.objects.exclude(value=None), stock)
    counting = Site.objects.filter(role=Site.Role.COUNT).values_list("stock_id", flat=True)
    sites = list(counting)
    for each in figures.select_related("stock", "site"):
        field = names.get(each.quantity)
        if each.site and each.site.role == Site.Role.INDEX:
            field = INDEX + each.site.name
        elif each.site and sites.count(each.stock_id) == 1:
            field = "weir_count"
        if field:
            years[each.stock.slug, each.year][field] = each.value
            if each.se is not None:
                years[each.stock.slug, each.year][f"{field}_se"] = each.se
    ages = of_stock(AnnualAge.objects.filter(component=AnnualAge.Component.TOTAL_RUN), stock)
    for age in ages.select_related("stock"):
        years[age.stock.slug, age.year] |= {
            f"age_{age.total_age}": age.value,
            "age_unit": age.unit,
        }
    # Both columns are always there, since `escapement` alone can mean the count at the weir.
    fields = ["escapement", "weir_count", "harvest"]
    fields += sorted({field for row in years.values() for field in row} - set(fields))
    return ["stock", "year", *fields], (
        [*key, *map(years[key].get, fields)] for key in sorted(years)
    )


def export_broods(stock: Stock | None) -> Export:
    """The stored figures, a row a cell. `fishdb table brood` has the computed ones too."""
    figures = of_stock(AnnualFigure.objects.exclude(value=None), stock)
    wanted = (Quantity.ESCAPEMENT, Quantity.BROOD_RETURN)
    totals = figures.filter(quantity__in=wanted).values_list(
        "stock__slug", "year", "quantity", "value"
    )
    rows = [
        [slug, year, *(value if quantity == each else None for each in wanted), *[None] * 3]
        for slug, year, quantity, value in totals
    ]
    ages = AnnualAge.objects.filter(component=AnnualAge.Component.TOTAL_RUN, unit=Unit.FISH)
    cells = of_stock(ages, stock).values_list(
        "stock__slug", "year", "total_age", "value", "imputed"
    )
    rows += [[slug, year - age, None, None, age, *cell] for slug, year, age, *cell in cells]
    headings = ("stock", "brood_year", "escapement", "total_return", "total_age", "returns")
    return (*headings, "imputed"), sorted(rows, key=lambda row: (row[0], row[1], row[4] or 0))
