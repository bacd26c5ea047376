"""Genetic markers, and the baselines that mixtures are compared with."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from fishdb.models.base import YEAR_VALIDATORS, NumberField, Record, unique, validate_date
from fishdb.models.stocks import Stock


class Marker(Record):
    """A locus. Packed genotypes refer to its position and to the order of its alleles.

    A marker is therefore never deleted or moved, and its list of alleles only grows.
    """

    class Kind(models.TextChoices):
        SNP = "snp", "SNP"
        MICROSATELLITE = "microsatellite"
        HAPLOID = "haploid"

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="markers")
    name = models.CharField(max_length=150)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.SNP)
    position = models.PositiveIntegerField(editable=False)
    alleles = models.JSONField(default=list, editable=False)
    used = models.BooleanField(
        default=True,
        help_text="Untick to leave it out of analyses, as when it is linked to another.",
    )

    class Meta:
        ordering = ["stock", "position"]
        constraints = [unique("stock", "name"), unique("stock", "position", name="one_a_position")]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        # An old version, or a page opened before an import, must not take alleles away.
        stored = Marker.objects.filter(pk=self.pk).values_list("alleles", flat=True).first()
        if stored and self.alleles[: len(stored)] != stored:
            self.alleles = stored
        super().save(*args, **kwargs)

    def clean(self) -> None:
        check_stock_kept(self, "stock", self.stock_id)
        stored = Marker.objects.filter(pk=self.pk).first()
        haploid = self.kind == self.Kind.HAPLOID
        if stored and (stored.kind == self.Kind.HAPLOID) != haploid and stored.is_scored():
            message = "Its genotypes are stored, and they settle whether it is haploid."
            raise ValidationError({"kind": message})

    def is_scored(self) -> bool:
        collections = Collection.objects.filter(baseline__stock=self.stock_id)
        counts = collections.values_list("allele_counts", flat=True)
        fish = self.stock.specimens.values_list("genotype", flat=True)
        here = slice(2 * self.position, 2 * self.position + 1)
        return any(str(self.position) in each for each in counts) or any(
            bytes(each[here]).strip(b"\0\xff") for each in fish.iterator()
        )

    def derive(self) -> None:
        if self.position is None:
            taken = Marker.objects.filter(stock_id=self.stock_id).aggregate(
                last=models.Max("position")
            )
            self.position = 0 if taken["last"] is None else taken["last"] + 1


class Baseline(Record):
    stock = models.ForeignKey(Stock, models.PROTECT, related_name="baselines")
    name = models.CharField(max_length=150)
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["stock", "name"]
        constraints = [unique("stock", "name")]

    def __str__(self) -> str:
        return f"{self.name} ({self.stock})"

    def clean(self) -> None:
        check_stock_kept(self, "stock", self.stock_id)


class Population(Record):
    """One or more collections that are pooled."""

    baseline = models.ForeignKey(Baseline, models.PROTECT, related_name="populations")
    name = models.CharField(max_length=150)

    class Meta:
        ordering = ["baseline_id", "id"]
        constraints = [unique("baseline", "name")]

    def __str__(self) -> str:
        return self.name


class Collection(Record):
    """Fish sampled at one place and time, as single fish or only as counts of alleles."""

    baseline = models.ForeignKey(Baseline, models.PROTECT, related_name="collections")
    code = models.CharField(max_length=150)
    population = models.ForeignKey(Population, models.PROTECT, related_name="collections")
    place = models.CharField(max_length=200, blank=True)
    year = models.PositiveSmallIntegerField(null=True, blank=True, validators=YEAR_VALIDATORS)
    date = models.DateField(null=True, blank=True, validators=[validate_date])
    latitude = NumberField(
        null=True, blank=True, validators=[MinValueValidator(-90), MaxValueValidator(90)]
    )
    longitude = NumberField(
        null=True, blank=True, validators=[MinValueValidator(-180), MaxValueValidator(180)]
    )
    sampled = models.PositiveIntegerField(
        null=True, blank=True, help_text="If its fish are not stored."
    )
    other_species = models.PositiveIntegerField(
        null=True, blank=True, help_text="Of those, removed."
    )
    incomplete = models.PositiveIntegerField(null=True, blank=True, help_text="Of those, removed.")
    duplicates = models.PositiveIntegerField(null=True, blank=True, help_text="Of those, removed.")
    allele_counts = models.JSONField(
        default=dict,
        blank=True,
        editable=False,
        help_text="By marker position, a count for each allele. Used only if it has no fish.",
    )
    source = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["baseline_id", "id"]
        constraints = [unique("baseline", "code")]

    def __str__(self) -> str:
        return self.code

    def clean(self) -> None:
        self.check_year(self.year, "date")
        if self.pk and self.baseline_id:
            check_stock_kept(self, "baseline__stock", self.baseline.stock_id)
        check_same_baseline(self, getattr(self, "baseline_id", None))


class GroupingScheme(Record):
    """A sorting of a baseline's populations into reporting groups. The first is the default."""

    baseline = models.ForeignKey(Baseline, models.PROTECT, related_name="schemes")
    name = models.CharField(max_length=150)

    class Meta:
        ordering = ["baseline_id", "id"]
        constraints = [unique("baseline", "name")]

    def __str__(self) -> str:
        return f"{self.name}, {self.baseline}"


class GroupMember(Record):
    scheme = models.ForeignKey(GroupingScheme, models.PROTECT, related_name="members")
    population = models.ForeignKey(Population, models.PROTECT, related_name="memberships")
    group = models.CharField("reporting group", max_length=100)

    class Meta:
        ordering = ["scheme_id", "population_id"]
        verbose_name = "reporting group member"
        constraints = [unique("scheme", "population")]

    def __str__(self) -> str:
        return f"{self.population} in {self.group}"

    def clean(self) -> None:
        check_same_baseline(self, self.scheme.baseline_id if self.scheme_id else None)


def check_stock_kept(record: Record, path: str, stock_id: int | None) -> None:
    """Under another stock's markers, packed genotypes would read as other alleles."""
    if record.pk and stock_id:
        stored = type(record)._default_manager.filter(pk=record.pk)
        if stored.exclude(**{path: stock_id}).exists():
            message = "This cannot move to another stock. Export it, and import it there."
            raise ValidationError({path.partition("__")[0]: message})


def check_same_baseline(record: Collection | GroupMember, baseline_id: int | None) -> None:
    if record.population_id and baseline_id and record.population.baseline_id != baseline_id:
        raise ValidationError({"population": f"{record.population} is of another baseline."})
