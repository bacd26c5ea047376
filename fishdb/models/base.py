"""What all records share: history, years in force, and a field for numbers of fish."""

import datetime
import math
from typing import Any, ClassVar, Self

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

EARLIEST_YEAR, LATEST_YEAR = 1800, 2200
YEAR_VALIDATORS = [MinValueValidator(EARLIEST_YEAR), MaxValueValidator(LATEST_YEAR)]
NOT_NEGATIVE = [MinValueValidator(0)]
FRACTION = [MinValueValidator(0), MaxValueValidator(1)]
LARGEST_NUMBER = 1e12


def validate_number(value: float) -> None:
    if not math.isfinite(value) or abs(value) > LARGEST_NUMBER:
        raise ValidationError("Enter an ordinary number, under a trillion.", code="implausible")


def validate_date(value: datetime.date) -> None:
    if not EARLIEST_YEAR <= value.year <= LATEST_YEAR:
        raise ValidationError(f"The year {value.year} cannot be right.", code="implausible")


class NumberFormField(forms.FloatField):
    def prepare_value(self, value: Any) -> Any:
        return int(value) if isinstance(value, float) and value.is_integer() else value


class NumberField(models.FloatField):
    """A finite number that shows as 12, not 12.0. Expanded counts can be fractional."""

    default_validators = [validate_number]

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(*args, **{"form_class": NumberFormField, **kwargs})


def check(name: str, condition: Q, message: str) -> models.CheckConstraint:
    """A rule that the database holds too, and that forms report in these words."""
    return models.CheckConstraint(
        name=f"%(class)s_{name}", condition=condition, violation_error_message=message
    )


def unique(*fields: str, when: Q | None = None, name: str = "unique") -> models.UniqueConstraint:
    message = f"A record with this {', '.join(fields).replace('_', ' ')} exists already."
    return models.UniqueConstraint(
        name=f"%(class)s_{name}", fields=fields, condition=when, violation_error_message=message
    )


def not_negative(*fields: str) -> list[models.BaseConstraint]:
    return [
        check(
            f"{field}_not_negative",
            Q(**{f"{field}__gte": 0}),
            f"{field.replace('_', ' ').capitalize()} cannot be negative.",
        )
        for field in fields
    ]


def in_order(first: str, last: str) -> models.CheckConstraint:
    """`last` is not below `first`, where both are given."""
    message = f"{last} cannot come before {first}.".replace("_", " ").capitalize()
    return check(f"{last}_in_order", Q(**{f"{last}__gte": F(first)}), message)


class ImportedVersion(models.Model):
    """Adds to every version of a record the import that made it."""

    history_import = models.ForeignKey(
        "fishdb.Import", models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        abstract = True


class Record(models.Model):
    """Something stored, with every earlier version of it and who made each."""

    note = models.TextField(blank=True)
    history = HistoricalRecords(inherit=True, bases=[ImportedVersion])

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.derive()
        super().save(*args, **kwargs)

    def derive(self) -> None:
        """Fill the columns that follow from others. Bulk writers call this themselves."""

    def check_year(self, year: int | None, *fields: str) -> None:
        """Refuse dates that lie outside the record's year."""
        wrong = {
            field: f"This date is not in {year}."
            for field in fields
            if year and (date := getattr(self, field)) and date.year != year
        }
        if wrong:
            raise ValidationError(wrong)


class DatedRecord(Record):
    """A record of one day, or of some day in a year when the date was not kept."""

    date = models.DateField(null=True, blank=True, validators=[validate_date])
    year = models.PositiveSmallIntegerField(
        blank=True, validators=YEAR_VALIDATORS, help_text="Needed only when there is no date."
    )

    class Meta:
        abstract = True

    def derive(self) -> None:
        if self.date:
            self.year = self.date.year

    def clean(self) -> None:
        self.derive()
        if self.year is None:
            raise ValidationError({"date": "Give the date, or at least the year."})


class YearSpan(Record):
    """A setting or goal that holds from one year to another."""

    first_year = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=YEAR_VALIDATORS, help_text="Empty: from the beginning."
    )
    last_year = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=YEAR_VALIDATORS, help_text="Empty: still in force."
    )

    exclusive_within: ClassVar[tuple[str, ...]] = ()
    """Records that agree in these fields may not share a year."""

    class Meta:
        abstract = True
        constraints = [in_order("first_year", "last_year")]

    def covers(self, year: int) -> bool:
        return (self.first_year or EARLIEST_YEAR) <= year <= (self.last_year or LATEST_YEAR)

    def overlaps(self, other: Self) -> bool:
        start = max(self.first_year or EARLIEST_YEAR, other.first_year or EARLIEST_YEAR)
        return self.covers(start) and other.covers(start)

    @property
    def years(self) -> str:
        if self.first_year and self.last_year:
            return f"{self.first_year}–{self.last_year}"
        if self.first_year:
            return f"from {self.first_year}"
        return f"to {self.last_year}" if self.last_year else "all years"

    def clean(self) -> None:
        scope = {field: getattr(self, field) for field in self.exclusive_within}
        if not scope or None in scope.values():
            return
        for other in type(self)._default_manager.filter(**scope).exclude(pk=self.pk):
            if self.overlaps(other):
                raise ValidationError(f"These years overlap {other}. End that one first.")
