"""What a goal review reads besides the stock's yearly figures."""

from django.contrib import admin

from fishdb.admin.base import RecordAdmin
from fishdb.models import AgeClassRun, Covariate, ReferenceGoal

AGE = ("freshwater_age", "ocean_age")


@admin.register(Covariate)
class CovariateAdmin(RecordAdmin):
    subject = "Annual figures"
    list_display = ["stock", "name", "year", "value", "source"]
    list_filter = ["stock", "name"]
    search_fields = ["stock__name", "name", "=year", "source", "note"]
    fields = ["stock", "name", "year", "value", "source", "note"]
    kept = ("stock", "name", "source")
    advanced = "year"


@admin.register(AgeClassRun)
class AgeClassRunAdmin(RecordAdmin):
    subject = "Annual figures"
    list_display = ["stock", "year", *AGE, "total_run", "harvest_rate", "source"]
    list_filter = ["stock", "year"]
    search_fields = ["stock__name", "=year", "source", "note"]
    fields = ["stock", "year", AGE, "total_run", "harvest_rate", "source", "note"]
    kept = ("stock", "year", "source")


@admin.register(ReferenceGoal)
class ReferenceGoalAdmin(RecordAdmin):
    subject = "Stocks"
    list_display = ["system", "species", "area", "kind", "s_msy", "lower", "upper"]
    list_filter = ["species", "area", "kind"]
    search_fields = ["system", "area", "reference", "source"]
    fields = [
        *("system", "species", "area", "kind", "s_msy", ("lower", "upper")),
        *("basis", "reference", "source", "note"),
    ]
    kept = ("species", "area", "source")
