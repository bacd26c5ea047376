"""Version 1 of the API. Routes and fields may be added to it, but never renamed or removed."""

from django.contrib.auth.decorators import login_required
from django.urls import path
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.routers import SimpleRouter

from assessment.models import ModelSettings
from fishdb.api import records
from fishdb.api.base import View
from reports.api import fits, issued, tables
from reports.models import ReportText

RECORDS = records.RECORDS | {"model-settings": ModelSettings, "report-texts": ReportText}


class Root(View):
    renderer_classes = [JSONRenderer]

    def allows(self, request: Request) -> bool:
        return True

    @extend_schema(exclude=True)
    def get(self, request: Request) -> Response:
        def lists(*names: str) -> dict[str, str]:
            return {name: reverse(f"api:{name}-list", request=request) for name in names}

        about = {name: reverse(f"api:{name}", request=request) for name in ("docs", "schema")}
        results = lists("tables", "figures", "models", "fits", "issued-reports")
        return Response(about | results | {"records": lists(*RECORDS)})


router = SimpleRouter()
for name, model in RECORDS.items():
    router.register(f"records/{name}", records.viewset_for(name, model), name)
router.register("fits", fits.FitViewSet, "fits")
router.register("issued-reports", issued.IssuedReportViewSet, "issued-reports")

# A person is better sent to log in than told 401. The split view has no inline script, which the
# content security policy would block.
docs = login_required(SpectacularSwaggerSplitView.as_view(url_name="api:schema"))

app_name = "api"
urlpatterns = [
    path("", Root.as_view(), name="root"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", docs, name="docs"),
    path("tables/", tables.TableList.as_view(), name="tables-list"),
    path("tables/<slug:name>/", tables.TableView.as_view(), name="table"),
    path("figures/", tables.FigureList.as_view(), name="figures-list"),
    path("figures/<slug:name>/", tables.FigureView.as_view(), name="figure"),
    path("models/", fits.ModelList.as_view(), name="models-list"),
    path("reports/<slug:kind>/", issued.ReportView.as_view(), name="report"),
    *router.urls,
]
