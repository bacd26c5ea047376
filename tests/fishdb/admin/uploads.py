"""Use the import pages as a browser would."""

from django.contrib.auth.models import Permission, User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

COUNTS = "date,count\n2020-06-01,1200\n2020-06-02,34\n"
MARKUP = "<img src=x onerror=alert(1)>"


def staff(*permissions):
    user = User.objects.create(username=f"user{User.objects.count()}", is_staff=True)
    user.user_permissions.set(Permission.objects.filter(codename__in=permissions))
    client = Client()
    client.force_login(user)
    return client


def upload(client, *texts, name="counts.csv", **fields):
    files = [SimpleUploadedFile(name, text.encode()) for text in texts]
    return client.post(reverse("admin:upload"), {"kind": "counts", "chosen_files": files, **fields})


def press(client, page, button, **changes):
    preview = page.context["preview"]
    data = {field.name: field.value() for field in page.context["form"] if field.value()}
    headings, fields = zip(*preview.columns(), strict=True)
    data |= {"heading": headings, "taken": fields, "holds": fields}
    data |= {"upload": page.context["uploads"], "previewed": preview.fingerprint(), button: "1"}
    return client.post(reverse("admin:fishdb_import_preview"), data | changes, follow=True)
