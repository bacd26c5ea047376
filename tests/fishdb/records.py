"""One valid record of every model, each with parents of its own."""

import datetime
import itertools

from assessment.models import ModelSettings
from fishdb import models as m
from reports.models import ReportText

DAY = datetime.date(2018, 7, 26)
_numbers = itertools.count(1)


def _values(model, n):
    year = {"year": DAY.year}
    return {
        m.Species: {"name": f"species {n}", "common_name": f"salmon {n}"},
        m.Stock: {"name": f"Stock {n}", "slug": f"stock-{n}"},
        m.StockSettings: {},
        m.EscapementGoal: {"kind": "BEG", "lower": 5000, "upper": 8000},
        m.Fishery: {"name": f"Sport {n}", "area": "Bay", "kind": "sport"},
        m.StockFishery: {},
        m.Site: {"name": f"Weir {n}"},
        m.Season: year,
        m.DailyCount: {"date": DAY, "counted": 12345},
        m.UndatedCount: {**year, "period": "after", "counted": 40},
        m.Permit: {**year, "number": f"P{n}", "returned": True},
        m.PermitHarvest: {"date": DAY, "fish": 7},
        m.PermitTotal: {**year, "issued": 100, "returned": 80},
        m.FishTicket: {"date": DAY, "statistical_area": "259-22", "fish": 30},
        m.SurveyEstimate: {**year, "value": 4237, "se": 910},
        m.Interview: {"date": DAY},
        m.InterviewSummary: {**year, "interviews": 12},
        m.InterviewTally: {**year, "question": "residency", "answer": "Town", "people": 9},
        m.Fish: {"date": DAY, "freshwater_age": 1, "ocean_age": 3, "length": 540},
        m.SampleTally: {**year, "freshwater_age": 2, "ocean_age": 2, "fish": 20},
        m.Stratum: {"start_date": DAY},
        m.AnnualFigure: {**year, "quantity": "escapement", "value": 9000},
        m.AnnualAge: {**year, "total_age": 5, "value": 700},
        m.AgeClassRun: {
            **year,
            **{"freshwater_age": 1, "ocean_age": 3, "total_run": 900, "harvest_rate": 0.4},
        },
        m.Covariate: {**year, "name": "fry", "value": 15000},
        m.ReferenceGoal: {"system": f"Lake {n}", "kind": "BEG", "s_msy": 6000, "lower": 4000},
        m.Marker: {"name": f"Locus {n}", "alleles": ["A", "G"]},
        m.Baseline: {"name": f"Baseline {n}"},
        m.Population: {"name": f"Creek {n}"},
        m.Collection: {**year, "code": f"CREEK{n}"},
        m.GroupingScheme: {"name": f"Regions {n}"},
        m.GroupMember: {"group": "North"},
        m.Mixture: {**year, "name": f"Mixture {n}"},
        m.Specimen: {"name": f"F{n}", "genotype": b"\1\2"},
        m.Rerun: {"genotype": b"\1\1"},
        m.NettingCpue: {"date": DAY, "cpue": 0.25},
        ModelSettings: {"model": "spawner-recruit", "values": {"residuals": "independent"}},
        ReportText: {"title": "A title"},
    }[model]


def make(model, **given):
    values = _values(model, next(_numbers)) | given
    for field in model._meta.fields:
        needed = not field.null or (model, field.name) == (m.SurveyEstimate, "species")
        if field.is_relation and needed and field.name not in values:
            values[field.name] = make(field.related_model)
    if model is m.Specimen and not {"collection", "mixture"} & set(values):
        values["mixture"] = make(m.Mixture, stock=values["stock"])
    if model in (m.Collection, m.GroupMember) and "population" not in given:
        baseline = values["baseline"] if model is m.Collection else values["scheme"].baseline
        values["population"] = make(m.Population, baseline=baseline)
    return model.objects.create(**values)


def make_in_full(model, **given):
    """With the optional relations too, since each could cost a list a query."""
    if model in (m.Fish, m.SampleTally, m.Mixture):
        link = make(m.StockFishery)
        given |= {"stock": link.stock, "fishery": link.fishery}
    elif model is m.AnnualFigure:
        site = make(m.Site)
        given |= {"stock": site.stock, "site": site, "quantity": "count"}
    elif model is m.EscapementGoal:
        site = make(m.Site)
        given |= {"stock": site.stock, "site": site}
    elif model is m.Specimen:
        collection = make(m.Collection)
        stock = collection.baseline.stock
        given |= {"stock": stock, "collection": collection}
        given["sampled_fish"] = make(m.Fish, stock=stock)
    elif model is m.PermitHarvest:
        permit = make(m.Permit)
        given |= {"permit": permit, "fishery": permit.fishery}
    return make(model, **given)
