"""Storing a simulated stock's genetics. Its fish are too many to be checked one row at a time."""

from collections.abc import Iterable
from typing import Any, TypeVar

from fishdb import genotypes, models
from fishdb.demo.simulation.genetics import Genetics, Sample
from fishdb.errors import FishdbError
from fishdb.importers.versions import Author
from fishdb.models.base import Record

Stored = TypeVar("Stored", bound=Record)
SOURCE = "Simulated"
ALLELES = (["A", "G"], ["C", "T"], ["A", "C"], ["G", "T"])


class GeneticsWriter:
    def __init__(self, stock: models.Stock, made_by: models.Import) -> None:
        if not stock.simulated:
            raise FishdbError(f"{stock} must be marked simulated to be given simulated genotypes.")
        self.stock, self.author = stock, Author(None, made_by)

    def write(self, genetics: Genetics) -> None:
        stock, parameters = self.stock, genetics.parameters
        self._store(
            models.Marker(stock=stock, name=f"Sim_{i + 1:02}", position=i, alleles=ALLELES[i % 4])
            for i in range(parameters["markers"]["count"])
        )
        collections = self._baseline(genetics)
        fisheries = {link.fishery.name: link.fishery for link in stock.fishery_links.all()}
        mixtures = self._store(
            models.Mixture(
                stock=stock,
                fishery=fisheries[each.row["fishery"]] if each.row["fishery"] else None,
                **_fields(each, "name", "year", "stratum", "start_date", "end_date"),
            )
            for each in genetics.mixtures
        )
        fish = []
        for collection, sample in zip(collections, genetics.collections, strict=True):
            fish += self._specimens(sample, collection.code, collection_id=collection.pk)
        reruns = []
        for number, (mixture, sample) in enumerate(zip(mixtures, genetics.mixtures, strict=True)):
            own = self._specimens(sample, f"SIMM{number + 1:03}", mixture_id=mixture.pk)
            if sample.row.get("with_asl"):
                asl = models.Fish.objects.filter(stock=stock, fishery=mixture.fishery)
                measured = asl.filter(year=sample.row["year"]).order_by("pk")
                for specimen, record in zip(own, measured, strict=False):
                    specimen.sampled_fish = record
            reruns += [(own[row], calls) for row, calls in sorted(sample.reruns.items())]
            fish += own
        self._store(fish)
        self._store(
            models.Rerun(specimen=specimen, genotype=genotypes.pack(calls))
            for specimen, calls in reruns
        )
        self._store(
            models.NettingCpue(stock_id=stock.pk, date=date, year=date.year, cpue=cpue)
            for date, cpue in genetics.cpue
        )

    def _baseline(self, genetics: Genetics) -> list[models.Collection]:
        parameters = genetics.parameters
        (baseline,) = self._store(
            [models.Baseline(stock=self.stock, name=parameters["baseline"], source=SOURCE)]
        )
        listed = parameters["populations"]
        populations = self._store(
            models.Population(baseline=baseline, name=each["name"]) for each in listed
        )
        schemes = self._store(
            models.GroupingScheme(baseline=baseline, name=name) for name in parameters["schemes"]
        )
        self._store(
            models.GroupMember(scheme=scheme, population=population, group=each["groups"][place])
            for place, scheme in enumerate(schemes)
            for population, each in zip(populations, listed, strict=True)
        )
        named = {population.name: population for population in populations}
        return self._store(
            models.Collection(
                baseline=baseline,
                code=f"SIM{number:02}_{each.row['date'].year}",
                population=named[each.row["population"]],
                place=each.row["population"],
                date=each.row["date"],
                year=each.row["date"].year,
                source=SOURCE,
            )
            for number, each in enumerate(genetics.collections, 1)
        )

    def _specimens(self, sample: Sample, code: str, **owner: int) -> list[models.Specimen]:
        return [
            models.Specimen(
                stock_id=self.stock.pk, name=f"{code}_{i}", genotype=genotypes.pack(calls), **owner
            )
            for i, calls in enumerate(sample.calls, 1)
        ]

    def _store(self, records: Iterable[Stored]) -> list[Stored]:
        if listed := list(records):
            self.author.create(type(listed[0]), listed)
        return listed


def _fields(sample: Sample, *names: str) -> dict[str, Any]:
    return {name: sample.row.get(name) for name in names}
