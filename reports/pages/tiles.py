"""The few figures that answer "how does this run compare with the last ten?" at a glance."""

from dataclasses import dataclass

from django.contrib.humanize.templatetags.humanize import ordinal

from assessment.runs import YearRun
from assessment.standing import Standing
from reports.formatting import show
from reports.table import COUNT, DAY


@dataclass(frozen=True)
class Tile:
    label: str
    value: str
    detail: str = ""
    status: str = ""
    """How the escapement stands to its goal."""


def tiles(found: Standing, run: YearRun) -> list[Tile]:
    """A count part way through a season is not judged against the goal."""
    if found.value is None:
        return []
    what = f"Count through {show(found.through, DAY)}" if found.through else "Escapement"
    made = [Tile(what, show(found.value, COUNT), f"in {found.year}")]
    if found.mean:
        n, mean = len(found.earlier), show(found.mean, COUNT)
        then = " by that day" if found.through else ""
        made += [
            Tile(
                f"Against the {n}-year mean", f"{found.value / found.mean:.0%}", f"of {mean}{then}"
            ),
            Tile("Rank", str(ordinal(found.larger + 1)), f"of {n + 1} years, largest first"),
        ]
    if run.goal:
        status = "" if found.through else run.goal_status or ""
        made.append(Tile("Goal", run.goal.bounds, run.goal.kind, status))
    return made
