"""Records as JSON, checked by the rules of their models."""

from collections import defaultdict
from functools import cache, cached_property
from typing import Any

from django.db import models
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from fishdb import genotypes
from fishdb.api.base import StrictSerializer
from fishdb.api.filters import LARGEST_ID, NAMED_BY, stock_path
from fishdb.conflicts import version_of
from fishdb.models import Marker, Permit
from fishdb.models.base import Record


@extend_schema_field(str)
class VersionField(serializers.Field):
    def get_attribute(self, instance: Record) -> str:
        return version_of(instance)

    def to_representation(self, value: str) -> str:
        return value

    def to_internal_value(self, data: Any) -> str:
        return serializers.CharField(max_length=100).run_validation(data)


@extend_schema_field(dict[str, str])
class GenotypeField(serializers.ReadOnlyField):
    @cached_property
    def markers(self) -> dict[str, list[tuple[str, int, list[str]]]]:
        by_stock = defaultdict(list)
        rows = Marker.objects.values_list("stock__slug", "name", "position", "alleles")
        for slug, name, position, alleles in rows:
            by_stock[slug].append((name, position, alleles))
        return by_stock

    def get_attribute(self, instance: Any) -> dict[str, str]:
        return {
            name: call
            for name, position, alleles in self.markers[instance.stock_slug]
            if (call := genotypes.spell(instance.genotype, position, alleles))
        }


class RecordSerializer(StrictSerializer, serializers.ModelSerializer):
    version = VersionField(
        required=False,
        help_text="Send it back with a change, to be refused if the record has changed since.",
    )

    def build_relational_field(self, field_name: str, relation_info: Any) -> Any:
        kind, options = super().build_relational_field(field_name, relation_info)
        if slug := NAMED_BY.get(relation_info.related_model):
            return serializers.SlugRelatedField, options | {"slug_field": slug}
        # Left to the database, an id of 1.5 would find record 1.
        whole = serializers.IntegerField(min_value=1, max_value=LARGEST_ID)
        return kind, options | {"pk_field": whole}

    def get_uniqueness_extra_kwargs(self, *args: Any) -> Any:
        """The model checks uniqueness itself, once it has derived the fields that take part."""
        return {}, {}

    def create(self, validated_data: dict[str, Any]) -> Record:
        model: Any = self.Meta.model
        return self.update(model(), validated_data)

    def update(self, instance: Record, validated_data: dict[str, Any]) -> Record:
        for name in validated_data.keys() - {"version"}:
            setattr(instance, name, validated_data[name])
        _check_and_save(instance)
        if isinstance(instance, Permit):
            _carry_lines(instance)
        return instance


def _check_and_save(record: Record) -> None:
    """The steps of the admin's forms, each of which counts on the one before."""
    record.clean_fields(exclude={each.name for each in record._meta.fields if not each.editable})
    record.clean()
    record.derive()
    record.validate_unique()
    record.validate_constraints()
    record.save()


def _carry_lines(permit: Permit) -> None:
    """As on a permit's page, its harvest goes with it to another fishery or year."""
    for line in permit.harvests.all():
        if (line.fishery_id, line.year) == (permit.fishery_id, permit.year):
            line.clean()
        else:
            line.fishery_id, line.year = permit.fishery_id, permit.year
            _check_and_save(line)


@cache
def serializer_for(model: type[Record]) -> type[RecordSerializer]:
    names = sorted((field.name for field in model._meta.fields), key=lambda name: name == "note")
    declared: dict[str, Any] = {}
    if "stock" not in names and stock_path(model):
        names.insert(1, "stock")
        declared["stock"] = serializers.CharField(source="stock_slug", read_only=True)
    if any(isinstance(field, models.BinaryField) for field in model._meta.fields):
        declared["genotype"] = GenotypeField(
            help_text='By marker, a call such as "A/G" or "failed". Those not run are left out.'
        )
    options = {"model": model, "fields": [*names, "version"], "validators": []}
    declared["Meta"] = type("Meta", (), options)
    return type(f"{model.__name__}Serializer", (RecordSerializer,), declared)


class ChangeSerializer(serializers.Serializer):
    """One version of a record."""

    when = serializers.DateTimeField(source="history_date")
    who = serializers.CharField(source="history_user", allow_null=True)
    import_id = serializers.IntegerField(source="history_import_id", allow_null=True)
    action = serializers.SerializerMethodField(help_text="added, changed or deleted")
    values = serializers.SerializerMethodField(
        help_text="As stored, with other records by id, and without genotypes."
    )

    def get_action(self, version: Any) -> str:
        return {"+": "added", "~": "changed", "-": "deleted"}[version.history_type]

    def get_values(self, version: Any) -> dict[str, Any]:
        values = {
            field.attname: getattr(version, field.attname)
            for field in version.instance_type._meta.fields
            if not isinstance(field, models.BinaryField)
        }
        return {k: v.isoformat() if hasattr(v, "isoformat") else v for k, v in values.items()}
