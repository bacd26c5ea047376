"""Made format-1.zip, of simulated records: python -m tests.fishdb.site.backups.make_format_1

Once a release is out, the file stands for the backups that offices hold. Never make it again.
"""

import hashlib
import os
from pathlib import Path

import django


def main():
    os.environ |= {"DJANGO_SETTINGS_MODULE": "tests.settings", "DATABASE_URL": ""}
    django.setup()

    from django.apps import apps
    from django.contrib.auth.hashers import PBKDF2PasswordHasher
    from django.contrib.auth.models import Group, User

    from fishdb import models as m
    from fishdb.importers.options import Options
    from fishdb.importers.pipeline import run_import
    from fishdb.importers.reading import Source
    from fishdb.models.base import Record
    from fishdb.site.backup import back_up, layout
    from fishdb.site.database import bring_up_to_date
    from fishdb.site.usage import OUR_APPS
    from reports.issuing import issue_report
    from tests import builders, fits
    from tests.fishdb.records import make_in_full

    bring_up_to_date()
    user = User(username="tester", is_staff=True, is_superuser=True)
    user.password = PBKDF2PasswordHasher().encode("tester", "s" * 22)
    user.save()
    user.groups.add(Group.objects.get(name="biologist"))
    m.ApiToken.issue(user)
    m.ApiToken.objects.update(digest=hashlib.sha256(b"tester").hexdigest())

    stock = builders.make_stock("Simulated weir", simulated=True)
    counts = Source("counts.csv", b"date,count\n2020-06-01,1200\n2020-06-02,30\n2020-06-03,0\n")
    assert run_import("counts", [counts], Options(stock=stock.slug), user=user).stored
    day = m.DailyCount.objects.get(counted=30)
    day.counted, day.note = 34, "Recounted: “34”, 4 °C\nsecond line"
    day.save()
    builders.add_counts(stock, [None], "2021-06-01")
    issue_report("annual", stock, range(2020, 2021), user=user)

    fits.DRAWS = 10
    fits.make_fit(fits.make_run_stock("Simulated run", simulated=True))
    for model in apps.get_models():
        if issubclass(model, Record):
            make_in_full(model)
    builders.add_counts(stock, [5], "2022-06-01")[0].delete()  # The highest id, in history alone.

    ours = [each for each in layout.stored_models(apps) if each._meta.app_label in OUR_APPS]
    assert not (empty := [each for each in ours if not each._base_manager.exists()]), empty
    back_up(path := Path(__file__).with_name("format-1.zip"))
    path.chmod(0o644)


if __name__ == "__main__":
    main()
