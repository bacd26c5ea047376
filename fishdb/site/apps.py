from django.apps import AppConfig, apps
from django.db.models.signals import pre_migrate


class SiteConfig(AppConfig):
    """An app so that Django finds the commands that span the other three."""

    name = "fishdb.site"
    label = "fishdb_site"

    def ready(self) -> None:
        from fishdb.site import logs
        from fishdb.site.database import back_up_before_migrating

        logs.connect()
        pre_migrate.connect(back_up_before_migrating, sender=apps.get_app_config("fishdb"))
