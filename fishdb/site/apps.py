from django.apps import AppConfig


class SiteConfig(AppConfig):
    """An app only so that Django finds the commands that span the other three."""

    name = "fishdb.site"
    label = "fishdb_site"
