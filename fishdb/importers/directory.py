"""Finds the stocks, sites and fisheries that a file names, and makes them if asked to."""

from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import cache
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.utils.text import slugify

from fishdb.importers.fields import simplify
from fishdb.importers.findings import Findings, Refusal
from fishdb.importers.options import Options
from fishdb.importers.species import Named, SpeciesNames
from fishdb.models import Fishery, Site, Species, Stock, StockFishery
from fishdb.models.base import Record

R = TypeVar("R", bound=Record)
PERMIT_KINDS = (Fishery.Kind.SUBSISTENCE, Fishery.Kind.PERSONAL_USE)


def choices(names: Iterable[str], near: str = "") -> str:
    names = sorted(set(names))
    shown = names if len(names) <= 12 else get_close_matches(near, names, 8, 0.3) or names[:8]
    more = f" and {len(names) - len(shown):,} more" if len(shown) < len(names) else ""
    return f"{'; '.join(shown)}{more}" or "none"


class Directory:
    def __init__(
        self, options: Options, findings: Findings, store: Callable[[Record], None]
    ) -> None:
        self.options, self.findings, self._store = options, findings, store
        self.names = SpeciesNames()
        # Every row asks, and the answers hold for the whole import.
        self.stock = cache(self._stock)
        self.stock_at = cache(self._stock_at)
        self.site = cache(self._site)
        self.fishery = cache(self._fishery)

    @property
    def wanted(self) -> Named | None:
        """The species that the user asked for."""
        return self.names.find(self.options.species)

    def require_species(self) -> None:
        """Before any file is read, since the species asked for may head a column."""
        if not (name := self.options.species.strip()) or self.wanted:
            return
        known = choices(Species.objects.values_list("name", flat=True))
        missing = f'There is no species "{name}". The species are: {known}.'
        if not self.names.is_new(name):
            raise Refusal("unknown_species", f"{missing} Another can be added in the admin.")
        self._make(Species(name=name, common_name=name), missing)
        self.names.reload()

    def _make(self, record: R, missing: str) -> R:
        if not self.options.create:
            raise Refusal(
                f"unknown_{record._meta.model_name}", f"{missing} Or make it with --create."
            )
        try:
            record.full_clean()
        except ValidationError as error:
            problem = " ".join(error.messages)
            raise Refusal("cannot_create", f'"{record}" cannot be made: {problem}') from None
        self._store(record)
        return record

    def _stock(self, name: str, in_file: Species | None = None, place: str = "") -> Stock:
        stocks, slug = Stock.objects.select_related("species"), slugify(name)
        if (
            stock := stocks.filter(slug__iexact=slug).first()
            or stocks.filter(name__iexact=name).first()
        ):
            return stock
        known = choices(stocks.values_list("slug", flat=True), slug)
        missing = f'There is no stock "{name}". The stocks are: {known}.'
        species = self.wanted.species if self.wanted else in_file or self.names.in_words(name)
        if species is None:
            advice = (
                "Give its --species too."
                if self.options.create
                else "Make it with --create and --species."
            )
            raise Refusal("unknown_stock", f"{missing} {advice}")
        if name == slug:
            words = [
                species.name if w == species.name.lower() else w.title() for w in slug.split("-")
            ]
            name = " ".join(words)
        return self._make(Stock(name=name, slug=slug, species=species, place=place), missing)

    def _stock_at(self, site: str, named: Named) -> Stock:
        """The stock of a file that names only a site and a species."""
        name = f"{site} {named.species.name} {named.run}".strip()
        # The stock of a separate run has a site of the same name, but is another stock.
        known = [
            stock
            for stock in Stock.objects.filter(sites__name__iexact=site, species=named.species)
            if not named.run and not stock.simulated and not stock.slug.endswith("-run")
        ]
        if len(known) > 1:
            slugs = choices(stock.slug for stock in known)
            raise Refusal(
                "which_stock", f'Several stocks are counted at "{site}": {slugs}. Give --stock.'
            )
        return known[0] if known else self.stock(name, named.species, "" if named.run else site)

    def _site(self, stock: Stock, name: str = "", role: str = Site.Role.COUNT) -> Site:
        sites = list(stock.sites.all())
        for site in sites:
            site.stock = stock
        counting = [site for site in sites if site.role == role]
        spellings = {simplify(f"{name}{kind}") for kind in ("", *Site.Kind.values)}
        fitting = [site for site in sites if simplify(site.name) == simplify(name)]
        fitting = fitting or [site for site in sites if simplify(site.name) in spellings]
        if len(found := fitting if name else counting) == 1:
            return found[0]
        listed = f"{stock} has these sites: {choices(site.name for site in sites)}."
        if found:
            raise Refusal("which_site", f"{listed} Say which, with --site.")
        site = Site(stock=stock, name=name or stock.place or "Weir", role=role)
        self._make(site, f'There is no site "{site.name}". {listed} Name one with --site.')
        if counting and role == Site.Role.COUNT:
            self.findings.add(
                "warning",
                "second_site",
                f"{stock} now has several sites, whose counts are added up. If they count the "
                "same fish, give each its years in the admin, or make one an index.",
            )
        return site

    def _fishery(self, stock: Stock, name: str, kinds: tuple[Any, ...], area: str = "") -> Fishery:
        """By name, or else by area, or else the stock's only one of these kinds."""
        linked = list(Fishery.objects.filter(stock_links__stock=stock).distinct())
        if name:
            found = [
                each
                for each in linked
                if simplify(name) in (simplify(each.name), simplify(str(each)))
            ]
        else:
            found = [each for each in linked if each.kind in kinds]
            found = [
                each
                for each in found
                if simplify(area) in ("", simplify(each.area), simplify(each.name))
            ]
        if len(found) == 1:
            return found[0]
        listed = f"{stock} has these fisheries: {choices(each.name for each in linked)}."
        if found:
            raise Refusal("which_fishery", f"{listed} Say which, with --fishery.")
        name = name or str(Fishery.Kind(kinds[0]).label)
        if area and any(each.name == name for each in linked):
            name = area
        where = f" in {area}" if area else ""
        missing = f'There is no fishery "{name}"{where}. {listed} Name one with --fishery.'
        place = {"area": area or stock.name, "name": name}
        fishery = Fishery.objects.filter(**place).first() or self._make(
            Fishery(**place, kind=_kind(name, kinds), simulated=stock.simulated), missing
        )
        self._make(StockFishery(stock=stock, fishery=fishery), missing)
        return Fishery.objects.get(pk=fishery.pk)


def _kind(name: str, kinds: tuple[Any, ...]) -> str:
    return next(
        (kind for kind in Fishery.Kind.values if simplify(kind) in simplify(name)), kinds[0]
    )
