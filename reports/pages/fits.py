"""Starting a fit, watching it, and reading its results."""

from dataclasses import replace

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from assessment.fits import store
from assessment.fits.registry import MODELS, analysis_named
from assessment.fits.running import fail_abandoned_fits
from assessment.models import Fit
from assessment.tasks import queue_fit
from fishdb.errors import FishdbError
from fishdb.models import Stock
from reports.pages.downloads import may_view
from reports.pages.fit_form import FitForm
from reports.pages.panels import panels
from reports.pages.record_links import next_steps
from reports.pages.responses import attachment, explaining
from reports.selection import Selection

may_fit = permission_required("assessment.add_fit", raise_exception=True)
GOAL_CHOICES = ("goal", "probability", "fraction")

SECTIONS: dict[str, dict[str, tuple[str, ...]]] = {
    "spawner-recruit": {
        "Results": ("figure:spawner-recruit", "parameters"),
        "Goal": ("goal-probabilities", "goal-range", "figure:profiles", "figure:expected-yield"),
        "Years": ("figure:yearly", "abundance", "figure:ages"),
        "Diagnostics": ("figure:traces", "figure:posteriors"),
        "Inputs": ("fit-settings", "fit-inputs"),
    },
    "stock-composition": {
        "Results": ("figure:stock-composition", "stock-composition"),
        "Harvest": ("harvest-by-stock",),
        "Diagnostics": ("figure:composition-traces",),
        "Inputs": ("fit-settings",),
    },
    "seasonal-composition": {
        "Results": ("figure:seasonal-curve", "seasonal-curve", "crossing-dates"),
        "Seasons": ("figure:seasonal-trends", "figure:two-run-cpue", "seasonal-composition"),
        "Diagnostics": ("seasonal-parameters", "figure:seasonal-traces"),
        "Inputs": ("seasonal-samples", "fit-settings"),
    },
    "proof-tests": {
        "Results": ("figure:proof-tests", "proof-tests"),
        "Diagnostics": ("figure:proof-test-traces",),
        "Inputs": ("fit-settings",),
    },
}


def _fit(number: int) -> Fit:
    fail_abandoned_fits()
    return get_object_or_404(Fit.objects.select_related("stock__species", "created_by"), pk=number)


@may_view
def fit_list(request: HttpRequest, slug: str) -> HttpResponse:
    fail_abandoned_fits()
    stock = get_object_or_404(Stock.objects.select_related("species"), slug=slug)
    bulky = ("inputs", "summary", "settings")
    context = {
        "stock": stock,
        "steps": next_steps(request.user, stock),
        "fits": stock.fits.select_related("created_by").defer(*bulky)[:100],
        "analyses": list(map(analysis_named, MODELS)),
        "panels": [each for each in panels(Selection(stock), "fit-comparison") if each.html],
    }
    return render(request, "pages/fit_list.html", context)


@may_fit
def new_fit(request: HttpRequest, slug: str, model: str) -> HttpResponse:
    if model not in MODELS:
        raise Http404
    stock, analysis = get_object_or_404(Stock, slug=slug), analysis_named(model)
    form = FitForm(request.POST or None, analysis, store.stock_settings(stock, analysis))
    if form.is_valid():
        choices = {name: form.cleaned_data[name] for name in ("seed", "label", "trial")}
        keep = form.cleaned_data["keep"]
        try:
            with transaction.atomic():
                if keep:
                    store.save_settings(stock, model, form.overrides)
                overrides = {} if keep else form.overrides
                fit = queue_fit(
                    store.new_fit(stock, model, overrides, user=request.user, **choices)
                )
            return redirect("fit", fit.pk)
        except FishdbError as error:
            form.add_error(None, str(error))
    return render(
        request, "pages/fit_new.html", {"stock": stock, "analysis": analysis, "form": form}
    )


@may_view
def fit_page(request: HttpRequest, number: int) -> HttpResponse:
    fit = _fit(number)
    context = {"stock": fit.stock, "fit": fit, "analysis": analysis_named(fit.model)}
    if fit.status == Fit.Status.DONE:
        selection = Selection(fit.stock, fit=fit)
        tried = {name: text for name in GOAL_CHOICES if (text := request.GET.get(name, "").strip())}
        context |= {
            "warnings": store.warnings(fit, selection.assessment),
            "tried": tried,
            "sections": {
                title: panels(
                    replace(selection, choices=tried) if title == "Goal" else selection, *names
                )
                for title, names in SECTIONS[fit.model].items()
            },
        }
    return render(request, "pages/fit.html", context)


@may_view
def progress(request: HttpRequest, number: int) -> HttpResponse:
    fit = _fit(number)
    stage = fit.stage or (
        "Starting" if fit.status == Fit.Status.RUNNING else "Waiting for a worker"
    )
    return JsonResponse({"active": fit.active, "stage": stage, "progress": fit.progress})


@may_fit
@require_POST
def cancel(request: HttpRequest, number: int) -> HttpResponse:
    if not store.cancel(_fit(number)):
        messages.info(request, "The fit had ended already.")
    return redirect("fit", number)


@may_fit
@require_POST
@explaining
def again(request: HttpRequest, number: int) -> HttpResponse:
    with transaction.atomic():
        return redirect("fit", queue_fit(store.fit_again(_fit(number), request.user)).pk)


@may_view
@explaining
def draws(request: HttpRequest, number: int, format: str) -> HttpResponse:
    from assessment.fits.arrays import DRAW_FORMATS, write_draws

    fit = _fit(number)
    content = write_draws(fit, format)
    return attachment(content, DRAW_FORMATS[format], format, fit.stock.slug, "fit", fit.pk, "draws")
