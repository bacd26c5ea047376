from django.apps import AppConfig
from django.db.models.signals import post_migrate


class FishdbConfig(AppConfig):
    name = "fishdb"
    verbose_name = "Records"

    def ready(self) -> None:
        from fishdb.access.roles import update_roles
        from fishdb.species_list import add_standard_species

        post_migrate.connect(add_standard_species, sender=self)
        post_migrate.connect(update_roles, sender=self)
