"""Links from results to the admin pages of the records behind them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.db.models import Model
from django.urls import reverse

from fishdb.models import Stock


@dataclass(frozen=True)
class Link:
    text: str
    address: str


def _admin(page: str, *args: Any, **query: Any) -> str:
    given = {name: value for name, value in query.items() if value is not None}
    return reverse(f"admin:{page}", args=args) + (f"?{urlencode(given)}" if given else "")


def may_see(user: Any, model: type[Model]) -> bool:
    return bool(user.has_perm(f"{model._meta.app_label}.view_{model._meta.model_name}"))


def record_link(user: Any, record: Model, text: str = "") -> Iterator[Link]:
    meta = record._meta
    if record.pk and may_see(user, type(record)):
        yield Link(
            text or str(record), _admin(f"{meta.app_label}_{meta.model_name}_change", record.pk)
        )


def list_link(
    user: Any, model: type[Model], text: str, year: int, **owners: Model | None
) -> Iterator[Link]:
    """To the model's list for a year and its owners, such as a site."""
    meta = model._meta
    filters = {f"{name}__id__exact": owner.pk for name, owner in owners.items() if owner}
    filters |= {f"{name}__isnull": True for name, owner in owners.items() if not owner}
    if may_see(user, model):
        yield Link(
            text, _admin(f"{meta.app_label}_{meta.model_name}_changelist", year=year, **filters)
        )


def next_steps(user: Any, stock: Stock, year: int | None = None) -> list[Link]:
    """Where this user can enter the stock's records."""
    site = stock.sites.first()
    steps = [
        ("add_dailycount", "Type counts", _admin("season_grid", site=site.pk, year=year))
        if site
        else ("add_site", "Add a counting site", _admin("fishdb_site_add", stock=stock.pk)),
        ("add_fish", "Type samples", _admin("sample_grid", stock=stock.pk)),
        ("add_import", "Upload a file", _admin("upload", stock=stock.pk)),
        ("change_stock", "Goals, fisheries and settings", _admin("fishdb_stock_change", stock.pk)),
        ("view_dailycount", "Check the data", _admin("data_check", stock=stock.pk, year=year)),
    ]
    return [Link(text, address) for need, text, address in steps if user.has_perm(f"fishdb.{need}")]
