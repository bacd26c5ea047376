"""Users in the ready-made roles, and their clients."""

from django.contrib.auth.models import Group, User
from django.test import Client

from fishdb.models import ApiToken


def member(*roles):
    user, _ = User.objects.get_or_create(username="+".join(roles) or "nobody")
    user.groups.set([Group.objects.get(name=role) for role in roles])
    return user


def logged_in(*roles, **options):
    client = Client(**options)
    client.force_login(member(*roles))
    return client


class Api(Client):
    """Sends JSON with a token, to addresses under /api/v1/."""

    def __init__(self, *roles):
        token = ApiToken.issue(member(*roles))
        super().__init__(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {token}"})

    def read(self, address, **query):
        return self.get(f"/api/v1/{address}/", query)

    def send(self, method, address, data="", **headers):
        sender = getattr(self, method)
        return sender(f"/api/v1/{address}/", data, "application/json", headers=headers)


def body(response):
    return response.getvalue().decode(errors="replace")
