"""How long the staff site's pages take with a state's counts loaded. Target: 200 ms at the 95th."""

import random
import time
from collections.abc import Callable
from contextlib import closing
from http.client import HTTPConnection
from statistics import median, quantiles

from benchmarks.imports import STATEWIDE, write_copies
from benchmarks.scratch import fishdb, new_home, served, start_django

REQUESTS = 40


def pages(draw: random.Random) -> dict[str, Callable[[], str]]:
    """By kind of page, a function that gives one such address at random."""
    from fishdb.models import DailyCount

    seasons = list(
        DailyCount.objects.order_by().values_list("site__stock__slug", "year").distinct()
    )
    slugs = sorted({slug for slug, _ in seasons})

    def stock(page: str) -> Callable[[], str]:
        return lambda: f"/stocks/{draw.choice(slugs)}/{page}"

    def season(page: str) -> Callable[[], str]:
        return lambda: "/stocks/{}/{}/{}".format(*draw.choice(seasons), page)

    return {
        "home": lambda: f"/?page={draw.randrange(1, 4)}",
        "search": lambda: f"/?q={draw.choice(slugs).split('-')[0]}",
        "stock": stock(""),
        "timing": stock("timing/"),
        "ages": stock("ages/"),
        "brood": stock("brood/"),
        "season": season(""),
        "number": season("escapement/"),
        "query": lambda: (
            "/query/?quantities=escapement&first_year=2000&stocks="
            + "&stocks=".join(draw.sample(slugs, 3))
        ),
        "reports": stock("reports/"),
    }


def _session_cookie() -> str:
    from django.conf import settings
    from django.contrib.auth.models import User
    from django.test import Client

    client = Client()
    client.force_login(User.objects.get_or_create(username="benchmark", is_superuser=True)[0])
    return f"{settings.SESSION_COOKIE_NAME}={client.cookies[settings.SESSION_COOKIE_NAME].value}"


def time_pages(requests: int = REQUESTS) -> dict[str, list[float]]:
    """Milliseconds from request to the last byte, one at a time, from `fishdb serve`."""
    headers = {"Cookie": _session_cookie()}
    timings: dict[str, list[float]] = {}
    with served() as host, closing(HTTPConnection(host)) as link:

        def milliseconds(address: str) -> float:
            start = time.perf_counter()
            link.request("GET", address, headers=headers)
            response = link.getresponse()
            response.read()
            if response.status != 200:
                raise SystemExit(f"{address}: status {response.status}")
            return 1000 * (time.perf_counter() - start)

        for name, address in pages(random.Random(1)).items():
            milliseconds(address())  # The first loads templates and modules.
            timings[name] = [milliseconds(address()) for _ in range(requests)]
    return timings


def main() -> None:
    home = new_home()
    write_copies(STATEWIDE, home / "counts.zip", 1)
    fishdb("import", "counts", home / "counts.zip", "--create")
    start_django()
    timings = time_pages()
    timings["all"] = [each for times in timings.values() for each in times]
    for name, times in timings.items():
        slow = quantiles(times, n=20)[-1]
        print(f"{name:8} median {median(times):4.0f} ms, 95th percentile {slow:4.0f} ms")


if __name__ == "__main__":
    main()
