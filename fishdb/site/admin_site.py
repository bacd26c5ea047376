"""The admin's name, and its index by subject."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from django.contrib import admin
from django.contrib.auth.forms import AuthenticationForm
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.urls import path, reverse
from django.utils.text import slugify

from fishdb.access.permissions import withheld_from

SUBJECTS = (
    "Stocks",
    "Counts",
    "Harvests",
    "Samples",
    "Genetics",
    "Annual figures",
    "Imports and exports",
    "Reports",
    "Users",
)


@dataclass(frozen=True)
class Page:
    """An admin page that is not a model's list or form."""

    name: str
    """Its URL's name, and with hyphens its address."""
    title: str
    subject: str
    view: Callable[..., HttpResponse]
    permissions: tuple[str, ...]
    """Any one of these opens it."""
    lists: tuple[type, ...] = ()
    """The models whose lists link to it."""
    filters: Mapping[str, str] = field(default_factory=dict)
    """The page's own parameter for each filter that a link carries over from a list."""
    link_title: str = ""
    """Its name on those lists, if not its title."""
    preset: Callable[[Any, type], Mapping[str, str] | None] = lambda request, model: {}
    """The parameters of the link from a model's list, or None for no link."""
    outermost: Callable[[Any], Any] = lambda view: view
    """A decorator that must run before the admin checks the login and the CSRF token."""

    def allows(self, request: Any) -> bool:
        return any(request.user.has_perm(permission) for permission in self.permissions)

    @property
    def address(self) -> str:
        return reverse(f"admin:{self.name}")


PAGES: list[Page] = []
"""Admin modules add theirs as they are imported."""


def links_from_list(request: HttpRequest, model: type) -> list[tuple[str, str]]:
    links = []
    for page in PAGES:
        if model in page.lists and page.allows(request):
            if (preset := page.preset(request, model)) is None:
                continue
            chosen = dict(preset) | {
                own: request.GET[key] for key, own in page.filters.items() if key in request.GET
            }
            query = f"?{urlencode(chosen)}" if chosen else ""
            links.append((page.link_title or page.title, page.address + query))
    return links


class AdminSite(admin.AdminSite):
    site_header = site_title = "fishdb"
    index_title = "Salmon stock assessment records"
    login_form = AuthenticationForm  # The admin's own turns away all who are not "staff".

    def has_permission(self, request: Any) -> bool:
        """A role is enough: nobody has to remember to tick "staff" as well."""
        user = request.user
        return bool(user.is_active and (user.is_staff or user.get_all_permissions()))

    def get_log_entries(self, request: HttpRequest) -> Any:
        """Someone who has lost the permission no longer sees what they did with it."""
        hidden = [model._meta.model_name for model in withheld_from(request.user)]
        return super().get_log_entries(request).exclude(content_type__model__in=hidden)

    def get_urls(self) -> list[Any]:
        pages = [
            path(f"{page.name.replace('_', '-')}/", self._guarded(page), name=page.name)
            for page in PAGES
        ]
        # No model has a page "on the site", and this route would look up any record for anyone.
        own = [each for each in super().get_urls() if getattr(each, "name", "") != "view_on_site"]
        return [*pages, *own]

    def _guarded(self, page: Page) -> Any:
        def view(request: HttpRequest) -> HttpResponse:
            if not page.allows(request):
                raise PermissionDenied
            return page.view(request)

        return page.outermost(self.admin_view(view))

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        """Subjects stand in for apps. Within one, models keep the order they registered in."""
        subjects: dict[str, list[Any]] = {subject: [] for subject in SUBJECTS}
        for app in super().get_app_list(request, app_label):
            fallback = "Users" if app["app_label"] == "auth" else str(app["name"])
            for entry in app["models"]:
                subject = getattr(self.get_model_admin(entry["model"]), "subject", "")
                subjects.setdefault(subject or fallback, []).append(entry)
        order = list(self._registry)
        for entries in subjects.values():
            entries.sort(key=lambda entry: order.index(entry["model"]))
        for page in reversed(PAGES):
            if page.allows(request):
                link = {"name": page.title, "object_name": page.name, "admin_url": page.address}
                subjects.setdefault(page.subject, []).insert(0, link)
        return [
            {
                "name": subject,
                "app_label": slugify(subject),
                "app_url": f"{reverse('admin:index')}#{slugify(subject)}",
                "has_module_perms": True,
                "models": entries,
            }
            for subject, entries in subjects.items()
            if entries
        ]

    def app_index(self, request: HttpRequest, app_label: str, extra_context: Any = None) -> Any:
        return super().app_index(request, app_label, {"title": self.index_title})
