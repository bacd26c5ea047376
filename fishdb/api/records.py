"""Reading and writing any kind of record."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet
from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.generics import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from fishdb import models as m
from fishdb.access.permissions import may_view, permission
from fishdb.api.base import ViewSet
from fishdb.api.errors import Clash, Stale
from fishdb.api.filters import NAMED_BY, stock_path
from fishdb.api.serializers import ChangeSerializer, serializer_for
from fishdb.conflicts import find_conflict, locked
from fishdb.models.base import Record

RECORDS: dict[str, type[Record]] = {
    # Spelled out, since scripts depend on these addresses and a model may be renamed.
    "species": m.Species,
    "stocks": m.Stock,
    "settings": m.StockSettings,
    "goals": m.EscapementGoal,
    "reference-goals": m.ReferenceGoal,
    "fisheries": m.Fishery,
    "stock-fisheries": m.StockFishery,
    "sites": m.Site,
    "seasons": m.Season,
    "daily-counts": m.DailyCount,
    "undated-counts": m.UndatedCount,
    "permits": m.Permit,
    "permit-harvests": m.PermitHarvest,
    "permit-totals": m.PermitTotal,
    "fish-tickets": m.FishTicket,
    "survey-estimates": m.SurveyEstimate,
    "interviews": m.Interview,
    "interview-summaries": m.InterviewSummary,
    "interview-tallies": m.InterviewTally,
    "sampled-fish": m.Fish,
    "sample-tallies": m.SampleTally,
    "strata": m.Stratum,
    "annual-figures": m.AnnualFigure,
    "annual-ages": m.AnnualAge,
    "age-class-runs": m.AgeClassRun,
    "covariates": m.Covariate,
    "markers": m.Marker,
    "baselines": m.Baseline,
    "populations": m.Population,
    "collections": m.Collection,
    "grouping-schemes": m.GroupingScheme,
    "group-members": m.GroupMember,
    "mixtures": m.Mixture,
    "genotyped-fish": m.Specimen,
    "reruns": m.Rerun,
    "netting-cpue": m.NettingCpue,
}

_VERBS = {"POST": "add", "PUT": "change", "PATCH": "change", "DELETE": "delete"}
_IF_MATCH = OpenApiParameter(
    "If-Match", str, "header", description="The record's ETag. Answers 412 if it has changed since."
)


class RecordViewSet(ViewSet):
    model: type[Record]

    def allows(self, request: Request) -> bool:
        if verb := _VERBS.get(request.method or ""):
            return request.user.has_perm(permission(verb, self.model))
        return may_view(request.user, self.model)

    def get_serializer_class(self) -> Any:
        return ChangeSerializer if self.action == "history" else serializer_for(self.model)

    def get_queryset(self) -> QuerySet[Any]:
        rows: QuerySet[Any] = self.model._default_manager.all()
        if named := [f.name for f in self.model._meta.fields if f.related_model in NAMED_BY]:
            rows = rows.select_related(*named)
        if path := stock_path(self.model):
            rows = rows.annotate(stock_slug=F(f"{path}__slug"))
        return rows

    def retrieve(self, request: Request, pk: str) -> Response:
        return self._stored(pk)

    @transaction.atomic
    def create(self, request: Request) -> Response:
        return self._stored(self._save(None).pk, status=201)

    @extend_schema(parameters=[_IF_MATCH])
    @transaction.atomic
    def update(self, request: Request, pk: str) -> Response:
        return self._stored(self._save(self._unchanged(pk)).pk)

    @extend_schema(parameters=[_IF_MATCH])
    @transaction.atomic
    def partial_update(self, request: Request, pk: str) -> Response:
        return self._stored(self._save(self._unchanged(pk), partial=True).pk)

    @extend_schema(responses=ChangeSerializer(many=True), filters=False)
    @action(detail=True)
    def history(self, request: Request, pk: str) -> Any:
        """Every version, oldest first. A deleted record keeps its history."""
        versions = self.model.history.filter(id=pk).select_related("history_user")
        if not versions.exists() and not self.get_queryset().filter(pk=pk).exists():
            raise Http404
        return self.listing(versions.order_by("history_id"))

    def _save(self, record: Record | None, partial: bool = False) -> Record:
        serializer = self.get_serializer(record, data=self.request.data, partial=partial)
        serializer.is_valid(raise_exception=True)
        return serializer.save()

    def _stored(self, pk: Any, status: int = 200) -> Response:
        data = self.get_serializer(get_object_or_404(self.get_queryset(), pk=pk)).data
        return Response(data, status, headers={"ETag": f'"{data["version"]}"'})

    def _unchanged(self, pk: str) -> Record:
        """The record, locked, unless it has changed since a version that the request names."""
        record = get_object_or_404(locked(self.get_queryset()), pk=pk)
        tag = self.request.headers.get("If-Match", "*").removeprefix("W/").strip('"')
        if tag != "*" and (conflict := find_conflict(self.model, tag, record)):
            raise Stale(str(conflict))
        sent = self.request.data.get("version") if isinstance(self.request.data, Mapping) else None
        if sent and (conflict := find_conflict(self.model, str(sent), record)):
            raise Clash(str(conflict))
        return record


class DeletableViewSet(RecordViewSet):
    @extend_schema(parameters=[_IF_MATCH])
    @transaction.atomic
    def destroy(self, request: Request, pk: str) -> Response:
        self._unchanged(pk).delete()
        return Response(status=204)


def viewset_for(name: str, model: type[Record]) -> type[RecordViewSet]:
    # Packed genotypes refer to a marker by its position, which the database cannot protect.
    base = RecordViewSet if model is m.Marker else DeletableViewSet
    about = (model.__doc__ or "").partition("\n")[0]
    members = {
        "model": model,
        "queryset": model._default_manager.none(),
        "__doc__": name if about.startswith(f"{model.__name__}(") else about,
    }
    viewset = type(f"{model.__name__}ViewSet", (base,), members)
    return extend_schema(tags=[f"records/{name}"])(viewset)
