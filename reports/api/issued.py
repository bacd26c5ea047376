"""Making a report, issuing it, and what has changed since."""

from dataclasses import asdict
from typing import Any

from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from fishdb.access.permissions import may_view
from fishdb.api.base import StrictSerializer, ViewSet
from fishdb.edits import Edit
from fishdb.errors import FishdbError
from fishdb.models import Stock
from reports.api.base import PDF, SELECTION, XLSX, ResultView, selected
from reports.documents import REPORTS, build_report
from reports.issuing import changes_since, issue_report
from reports.models import IssuedReport, ReportKind
from reports.selection import parse_years


class ReportView(ResultView):
    renderer_classes = [PDF]

    @extend_schema(
        parameters=[
            OpenApiParameter("kind", str, "path", enum=list(REPORTS)),
            OpenApiParameter("stock", str, required=True, description="A stock's slug."),
            *(each for each in SELECTION if each.name in ("years", "fit", "as_of")),
        ],
        responses=bytes,
    )
    def get(self, request: Request, kind: str) -> Response:
        """A report from today's records. Nothing is stored."""
        from reports.writers.pdf import write_pdf

        if kind not in REPORTS:
            raise Http404
        with selected(request.query_params.dict()) as asked:
            if asked.stock is None:
                raise FishdbError("A report is of one stock. Say which, with stock=SLUG.")
            document = build_report(
                kind, asked.stock, asked.years, asked.fit, asked.choices, asked.as_of
            )
        return Response(write_pdf(document))


class IssuedReportSerializer(serializers.ModelSerializer):
    stock = serializers.CharField(source="stock.slug")
    issued_by = serializers.CharField(allow_null=True)
    fishdb_version = serializers.CharField(source="version")

    class Meta:
        model = IssuedReport
        fields = [
            *("id", "stock", "kind", "first_year", "last_year", "choices", "title"),
            *("issued_at", "issued_by", "fishdb_version"),
        ]


class IssueSerializer(StrictSerializer):
    stock = serializers.SlugRelatedField(slug_field="slug", queryset=Stock.objects.all())
    kind = serializers.ChoiceField([kind for kind in REPORTS if kind in ReportKind.values])
    years = serializers.CharField(required=False, help_text="A year, or a span such as 2014-2017.")
    choices = serializers.DictField(child=serializers.CharField(), required=False)


class ChangedNumberSerializer(serializers.Serializer):
    table = serializers.CharField()
    row = serializers.CharField(allow_blank=True)
    column = serializers.CharField(allow_blank=True)
    issued = serializers.CharField(allow_blank=True)
    now = serializers.CharField(allow_blank=True)


class EditSerializer(serializers.Serializer):
    when = serializers.DateTimeField()
    who = serializers.CharField()
    subject = serializers.CharField()
    deed = serializers.CharField()


class ChangesSerializer(serializers.Serializer):
    numbers = ChangedNumberSerializer(many=True)
    edits = EditSerializer(many=True, help_text="Those that may have changed the numbers.")
    other_edits = EditSerializer(many=True)
    problem = serializers.CharField(allow_blank=True, help_text="Why it can no longer be made.")


def _told(user: Any, edit: Edit) -> dict[str, Any]:
    """Of a record that the user may not see, only that there was an edit."""
    subject, deed = str(edit.model._meta.verbose_name_plural).capitalize(), "edited a record"
    if may_view(user, edit.model):
        subject, deed = edit.subject, edit.deed
    return {"when": edit.when, "who": edit.who, "subject": subject, "deed": deed}


class IssuedReportViewSet(ResultView, ViewSet):
    """Reports as they went out."""

    queryset = IssuedReport.objects.select_related("stock", "issued_by").defer(*IssuedReport.BULKY)
    serializer_class = IssuedReportSerializer
    filtered_by = ("id", "stock", "kind", "first_year", "last_year", "issued_at")
    writing = "reports.add_issuedreport"

    @extend_schema(request=IssueSerializer, responses={201: IssuedReportSerializer})
    def create(self, request: Request) -> Response:
        """Issue a report: freeze its PDF and a workbook of its tables."""
        asked = IssueSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        given = asked.validated_data | {"years": parse_years(asked.validated_data.get("years"))}
        return Response(self.get_serializer(issue_report(**given, user=request.user)).data, 201)

    @extend_schema(responses=bytes)
    @action(detail=True, renderer_classes=[PDF])
    def pdf(self, request: Request, pk: str) -> Response:
        return Response(self.get_object().pdf)

    @extend_schema(responses=bytes)
    @action(detail=True, renderer_classes=[XLSX])
    def workbook(self, request: Request, pk: str) -> Response:
        return Response(self.get_object().workbook)

    @extend_schema(responses=ChangesSerializer)
    @action(detail=True, renderer_classes=[JSONRenderer])
    def changes(self, request: Request, pk: str) -> Response:
        """The printed numbers that would differ today, and the edits made since."""
        changes = changes_since(self.get_object())
        told = {
            "numbers": [asdict(number) for number in changes.numbers],
            "edits": [_told(request.user, edit) for edit in changes.edits],
            "other_edits": [_told(request.user, edit) for edit in changes.other_edits],
            "problem": changes.problem,
        }
        return Response(ChangesSerializer(told).data)
