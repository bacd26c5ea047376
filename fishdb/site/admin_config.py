from django.contrib.admin import apps


class AdminConfig(apps.SimpleAdminConfig):
    """The routes load the admin's pages, so that commands start without them."""

    default_site = "fishdb.site.admin_site.AdminSite"
