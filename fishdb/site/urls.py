"""Routes."""

from django.contrib import admin
from django.urls import include, path

from fishdb.site.health import health

admin.autodiscover()

urlpatterns = [
    path("", include("reports.pages.urls")),
    path("account/", include("fishdb.access.account")),
    path("api/v1/", include("reports.api.urls")),
    path("health/", health, name="health"),
    path("admin/", admin.site.urls),
]
