"""The login that the demo makes for itself."""

import itertools
import secrets

from django.contrib.auth.models import User
from django.db import transaction

# No mail can reach this address, so it tells our login from a person's who chose the same name.
MARK = "demo@fishdb.invalid"


@transaction.atomic
def renew_demo_login() -> tuple[str, str]:
    """The name and a new password of the demo's login. No other user is touched."""
    user = User.objects.filter(email=MARK).order_by("pk").first()
    if user is None:
        user = User(username=_free_name(), email=MARK)
    password = secrets.token_hex(8)
    user.set_password(password)
    user.is_active = user.is_staff = user.is_superuser = True
    user.save()
    return user.username, password


def _free_name() -> str:
    names = (f"demo{number if number > 1 else ''}" for number in itertools.count(1))
    return next(name for name in names if not User.objects.filter(username__iexact=name).exists())
