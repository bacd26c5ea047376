from django.contrib.admin import apps


class AdminConfig(apps.AdminConfig):
    default_site = "fishdb.site.admin_site.AdminSite"
