"""The admin's name, and its index by subject."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.text import slugify

SUBJECTS = ("Stocks", "Counts", "Harvests", "Samples", "Annual figures", "Reports", "Users")


class AdminSite(admin.AdminSite):
    site_header = site_title = "fishdb"
    index_title = "Salmon stock assessment records"
    site_url = None

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        """Subjects stand in for apps. Within one, models keep the order they registered in."""
        subjects: dict[str, list[Any]] = {subject: [] for subject in SUBJECTS}
        for app in super().get_app_list(request, app_label):
            fallback = "Users" if app["app_label"] == "auth" else str(app["name"])
            for entry in app["models"]:
                subject = getattr(self.get_model_admin(entry["model"]), "subject", "")
                subjects.setdefault(subject or fallback, []).append(entry)
        order = list(self._registry)
        return [
            {
                "name": subject,
                "app_label": slugify(subject),
                "app_url": f"{reverse('admin:index')}#{slugify(subject)}",
                "has_module_perms": True,
                "models": sorted(entries, key=lambda entry: order.index(entry["model"])),
            }
            for subject, entries in subjects.items()
            if entries
        ]

    def app_index(self, request: HttpRequest, app_label: str, extra_context: Any = None) -> Any:
        return super().app_index(request, app_label, {"title": self.index_title})
