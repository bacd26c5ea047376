"""Starting, reading and cancelling fits."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.fits import store
from assessment.fits.registry import MODELS, analysis_named
from assessment.fits.running import fail_abandoned_fits
from assessment.models import Fit
from assessment.tasks import queue_fit
from fishdb.api.base import StrictSerializer, ViewSet
from fishdb.api.errors import Clash
from fishdb.api.formats import CSVRenderer, file_renderer
from fishdb.models import Stock
from reports.api.base import ResultView


class FitSerializer(serializers.ModelSerializer):
    stock = serializers.CharField(source="stock.slug")
    created_by = serializers.CharField(allow_null=True)
    converged = serializers.BooleanField()

    class Meta:
        model = Fit
        fields = [
            *("id", "stock", "model", "label", "trial", "seed", "status", "stage", "progress"),
            *("error", "converged", "problems", "created_by", "created_at", "started_at"),
            "finished_at",
        ]


class FitDetailSerializer(FitSerializer):
    out_of_date = serializers.SerializerMethodField(help_text="Null until the fit is done.")

    class Meta(FitSerializer.Meta):
        fields = [*FitSerializer.Meta.fields, "out_of_date", "overrides", "settings", "versions"]

    def get_out_of_date(self, fit: Fit) -> bool | None:
        return store.out_of_date(fit) if fit.status == Fit.Status.DONE else None


class NewFitSerializer(StrictSerializer):
    stock = serializers.SlugRelatedField(slug_field="slug", queryset=Stock.objects.all())
    model = serializers.ChoiceField(list(MODELS))
    overrides = serializers.DictField(required=False, help_text="Settings for this fit alone.")
    seed = serializers.IntegerField(
        default=store.DEFAULT_SEED, min_value=0, max_value=store.LARGEST_SEED
    )
    trial = serializers.BooleanField(default=False, help_text="Reports do not use a trial.")

    def get_fields(self) -> dict[str, Any]:
        # As an attribute it would hide the serializer's own `label`.
        label = serializers.CharField(required=False, allow_blank=True, max_length=100)
        return super().get_fields() | {"label": label}


class FitViewSet(ResultView, ViewSet):
    """Fits of models. A fit's results are tables and figures: ask for them with `fit`."""

    queryset = Fit.objects.select_related("stock__species", "created_by")
    filtered_by = ("id", "stock", "model", "label", "trial", "status", "created_at")
    writing = "assessment.add_fit"

    def get_serializer_class(self) -> Any:
        return FitSerializer if self.action == "list" else FitDetailSerializer

    def get_queryset(self) -> QuerySet[Fit]:
        rows = super().get_queryset()
        return rows.defer("inputs", "summary", "settings") if self.action == "list" else rows

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        fail_abandoned_fits()

    @extend_schema(request=NewFitSerializer, responses={202: FitDetailSerializer})
    def create(self, request: Request) -> Response:
        """Queue a fit on today's records. Read it again until its status is final."""
        asked = NewFitSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        with transaction.atomic():
            fit = queue_fit(store.new_fit(**asked.validated_data, user=request.user))
        return Response(self.get_serializer(fit).data, 202)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Stop a fit that is queued or running."""
        if not store.cancel(self.get_object()):
            raise Clash("The fit had ended already.")
        return self.retrieve(request, pk)

    @extend_schema(responses=bytes)
    @action(
        detail=True, renderer_classes=[CSVRenderer, file_renderer("nc", "application/x-netcdf")]
    )
    def draws(self, request: Request, pk: str) -> Response:
        """The posterior draws, as CSV or as NetCDF for ArviZ."""
        from assessment.fits.arrays import write_draws

        return Response(write_draws(self.get_object(), request.accepted_renderer.format))


class SettingSerializer(serializers.Serializer):
    name = serializers.CharField()
    default = serializers.JSONField(allow_null=True)
    help = serializers.CharField()
    choices = serializers.ListField(child=serializers.CharField())


class FitModelSerializer(serializers.Serializer):
    name = serializers.CharField()
    title = serializers.CharField()
    table = serializers.CharField(help_text="The table that sums a fit up.")
    settings = SettingSerializer(many=True)


class ModelList(ResultView):
    @extend_schema(responses=FitModelSerializer(many=True), tags=["fits"])
    def get(self, request: Request) -> Response:
        """The models that can be fitted, and their settings."""
        return Response([FitModelSerializer(analysis_named(name)).data for name in MODELS])
