"""Mixtures of unknown origin, genotyped fish, and the netting that times a run."""

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q

from fishdb.models.base import (
    NOT_NEGATIVE,
    YEAR_VALIDATORS,
    NumberField,
    Record,
    check,
    in_order,
    not_negative,
    unique,
    validate_date,
)
from fishdb.models.baselines import Collection, check_stock_kept
from fishdb.models.fisheries import Fishery
from fishdb.models.samples import Fish
from fishdb.models.stocks import Stock, check_own_parts


class Mixture(Record):
    """A sample from one stratum of a fishery's year, or from the run if it has no fishery."""

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="mixtures")
    name = models.CharField(max_length=150)
    fishery = models.ForeignKey(Fishery, models.PROTECT, null=True, blank=True, related_name="+")
    year = models.PositiveSmallIntegerField(null=True, blank=True, validators=YEAR_VALIDATORS)
    stratum = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="Its number in the season. Empty for the whole season."
    )
    start_date = models.DateField(null=True, blank=True)
    end_date = models.DateField(null=True, blank=True)
    harvest = NumberField(
        null=True,
        blank=True,
        validators=NOT_NEGATIVE,
        help_text="The fish it stands for. Empty for a whole season: the fishery's harvest.",
    )
    harvest_se = NumberField("SE of the harvest", null=True, blank=True, validators=NOT_NEGATIVE)

    class Meta:
        ordering = ["stock", "year", "fishery", "stratum", "id"]
        constraints = [
            unique("stock", "name"),
            in_order("start_date", "end_date"),
            *not_negative("harvest", "harvest_se"),
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        self.check_year(self.year, "start_date", "end_date")
        check_stock_kept(self, "stock", self.stock_id)
        check_own_parts(self)


class Specimen(Record):
    """A genotyped fish of a collection or of a mixture. See `fishdb.genotypes` for its packing."""

    class Removal(models.TextChoices):
        OTHER_SPECIES = "other_species", "Another species"
        INCOMPLETE = "incomplete", "Too few loci scored"
        DUPLICATE = "duplicate", "Duplicate"
        OUTSIDE_BASELINE = "outside_baseline", "From outside the baseline"
        OTHER = "other", "Other (see the note)"

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="specimens")
    name = models.CharField("id", max_length=150)
    collection = models.ForeignKey(
        Collection, models.PROTECT, null=True, blank=True, related_name="specimens"
    )
    mixture = models.ForeignKey(
        Mixture, models.PROTECT, null=True, blank=True, related_name="specimens"
    )
    genotype = models.BinaryField(default=b"")
    sampled_fish = models.ForeignKey(
        Fish,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="specimens",
        help_text="Its ASL record.",
    )
    removed = models.CharField(
        max_length=20, choices=Removal, blank=True, help_text="Why analyses leave it out."
    )

    class Meta:
        ordering = ["id"]
        verbose_name = verbose_name_plural = "genotyped fish"
        constraints = [
            unique("collection", "name", name="once_in_a_collection"),
            unique("mixture", "name", name="once_in_a_mixture"),
            check(
                "belongs",
                Q(collection__isnull=True) ^ Q(mixture__isnull=True),
                "A fish belongs to a collection or to a mixture, and not to both.",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        check_stock_kept(self, "stock", self.stock_id)
        owners = {
            "collection": self.collection and self.collection.baseline,
            "mixture": self.mixture,
            "sampled_fish": self.sampled_fish,
        }
        for field, owner in owners.items():
            if owner and self.stock_id and owner.stock_id != self.stock_id:
                raise ValidationError({field: "This is of another stock."})


class Rerun(Record):
    """A fish genotyped again, to measure the laboratory's error."""

    specimen = models.ForeignKey(Specimen, models.PROTECT, related_name="reruns")
    genotype = models.BinaryField(default=b"")

    class Meta:
        ordering = ["id"]
        verbose_name = "quality-control rerun"
        constraints = [unique("specimen")]

    def __str__(self) -> str:
        return f"Rerun of {self.specimen}"

    def clean(self) -> None:
        if self.pk and self.specimen_id:
            check_stock_kept(self, "specimen__stock", self.specimen.stock_id)


class NettingCpue(Record):
    """A day's catch per unit of effort in test netting."""

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="+")
    date = models.DateField(validators=[validate_date])
    year = models.PositiveSmallIntegerField(editable=False)
    cpue = NumberField("CPUE", validators=NOT_NEGATIVE)

    class Meta:
        ordering = ["stock", "date"]
        verbose_name = verbose_name_plural = "netting CPUE"
        constraints = [unique("stock", "date"), *not_negative("cpue")]

    def __str__(self) -> str:
        return f"{self.stock}, {self.date}"

    def derive(self) -> None:
        self.year = self.date.year
