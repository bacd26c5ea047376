"""Shows a grid, and takes it back."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.utils import timezone

from fishdb.admin.grids.choosers import SampleChooser, SeasonChooser
from fishdb.admin.grids.grid import Grid
from fishdb.admin.grids.rows import Row
from fishdb.admin.grids.sample import SampleGrid
from fishdb.admin.grids.season import SeasonGrid


def season_view(request: HttpRequest) -> HttpResponse:
    chooser = _chooser(request, SeasonChooser, year=timezone.localdate().year)
    grid = SeasonGrid(request.user, **chooser.cleaned_data) if chooser.is_valid() else None
    return _respond(request, "season", "Daily counts", chooser, grid)


def sample_view(request: HttpRequest) -> HttpResponse:
    chooser = _chooser(request, SampleChooser, date=timezone.localdate())
    grid = SampleGrid(request.user, **chooser.cleaned_data) if chooser.is_valid() else None
    return _respond(request, "sample", "ASL sample", chooser, grid)


def _chooser(request: HttpRequest, form: type[forms.Form], **usual: Any) -> forms.Form:
    """A link that gives only some of the choices fills them in, without errors for the rest."""
    if all(name in request.GET for name, field in form.base_fields.items() if field.required):
        return form(request.GET)
    return form(initial=usual | request.GET.dict())


def _respond(
    request: HttpRequest, page: str, title: str, chooser: forms.Form, grid: Grid | None
) -> HttpResponse:
    context = {**admin.site.each_context(request), "title": title, "chooser": chooser}
    if grid is not None:
        extend = request.POST.get("extend", "")
        refused = request.method == "POST" and not extend
        if not refused:
            grid.load(request.POST)
        elif _saved(request, grid):
            return HttpResponseRedirect(request.get_full_path())
        grid.arrange(extend)
        context |= {
            "title": f"{title}: {grid}",
            "grid": grid,
            "refused": refused,
            "blocked": [row for row in grid.rows if row.blocked],
            "rows": [(row, _cells(grid, row)) for row in grid.rows],
            "spare": (spare := grid.fresh_row("__key__")),
            "spare_cells": _cells(grid, spare),
            "unsaved": any(row.edits for row in grid.rows),
            "extended": extend,
        }
    return render(request, f"admin/grids/{page}.html", context)


def _saved(request: HttpRequest, grid: Grid) -> bool:
    try:
        done = grid.save(request.POST)
    except IntegrityError:
        # A writer outside the grids got in first. Saving again finds and describes it.
        messages.error(request, "Someone was saving these records at the same moment. Save again.")
        return False
    if done:
        messages.success(request, f"Saved: {', '.join(f'{n} {how}' for how, n in done.items())}.")
    elif done is not None:
        messages.info(request, "There were no changes to save.")
    return done is not None


def _cells(grid: Grid, row: Row) -> list[tuple[Any, str]]:
    return [(column, row.cells[column.name]) for column in grid.columns]
