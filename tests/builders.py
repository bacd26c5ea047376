"""Short ways to put a small stock in the database."""

import datetime

from django.utils.text import slugify

from fishdb import models


def make_stock(name="Clear Creek sockeye", species="sockeye", site="Weir", **fields):
    species = models.Species.objects.get(name=species)
    stock = models.Stock.objects.create(name=name, slug=slugify(name), species=species, **fields)
    if site:
        models.Site.objects.create(stock=stock, name=site)
    return stock


def add_counts(stock, counts, first="2020-06-01", site=None):
    """One count a day. None is a day that was not counted."""
    site = site or stock.sites.first()
    start = datetime.date.fromisoformat(first)
    return [
        models.DailyCount.objects.create(
            site=site, date=start + datetime.timedelta(n), counted=fish
        )
        for n, fish in enumerate(counts)
    ]


def add_fishery(stock, name, kind="other", **settings):
    fishery = models.Fishery.objects.create(area=stock.name, name=name, kind=kind)
    models.StockFishery.objects.create(stock=stock, fishery=fishery, **settings)
    return fishery


def add_figure(stock, quantity, value, year=2020, **fields):
    return models.AnnualFigure.objects.create(
        stock=stock, year=year, quantity=quantity, value=value, **fields
    )


def add_survey(stock, fishery, value, se, year=2020):
    return models.SurveyEstimate.objects.create(
        fishery=fishery, year=year, species=stock.species, value=value, se=se
    )


def _winters(age):
    return (
        dict(zip(("freshwater_age", "ocean_age"), map(int, age.split(".")), strict=True))
        if age
        else {}
    )


def add_fish(stock, n, age, date="2020-06-01", sex="female", **fields):
    date = date and datetime.date.fromisoformat(date)
    for _ in range(n):
        models.Fish.objects.create(stock=stock, date=date, sex=sex, **_winters(age), **fields)


def add_tally(stock, n, age, year=2020, sex="female", **fields):
    return models.SampleTally.objects.create(
        stock=stock, year=year, fish=n, sex=sex, **_winters(age), **fields
    )
