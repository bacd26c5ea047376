"""Each stock's stored settings for a model. The page that starts a fit is the easier way in."""

from django.contrib import admin
from django_tasks_db.models import DBTaskResult

from assessment.models import ModelSettings
from fishdb.admin.base import RecordAdmin


@admin.register(ModelSettings)
class ModelSettingsAdmin(RecordAdmin):
    subject = "Stocks"
    list_display = ["stock", "model"]
    list_filter = ["stock"]
    search_fields = ["stock__name", "model"]
    kept = ("stock",)


# A fit's own page shows its task.
admin.site.unregister(DBTaskResult)
