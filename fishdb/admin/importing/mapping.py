"""The step in which a user says what each column holds."""

from django.http import QueryDict

from fishdb.importers.fields import IGNORE
from fishdb.importers.options import Options
from fishdb.importers.outcome import Outcome


def _one_line(text: str) -> str:
    return " ".join(text.split())


def columns(outcome: Outcome, options: Options) -> list[tuple[str, str]]:
    """Each heading, with what the user called it or else the field that it was taken for."""
    lines = {_one_line(heading): field for heading, field in outcome.columns.items()}
    return [(heading, options.map.get(heading, field)) for heading, field in lines.items()]


def with_mapping(posted: QueryDict) -> QueryDict:
    """The form's data, with the columns that were changed moved into its `map` option.

    The rest stay out, since a guess passed back as an order would silence the checks on it.
    """
    rows = zip(*(posted.getlist(name) for name in ("heading", "taken", "holds")), strict=False)
    changed = {
        _one_line(heading): _one_line(holds) or IGNORE
        for heading, taken, holds in rows
        if _one_line(holds) != _one_line(taken)
    }
    earlier = str(posted.get("map", "")).splitlines()
    lines = [line for line in earlier if line.rpartition("=")[0].strip() not in changed]
    data = posted.copy()
    data["map"] = "\n".join([*lines, *(f"{name}={field}" for name, field in changed.items())])
    return data
