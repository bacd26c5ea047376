"""The stored fits of every model, and the settings of one."""

from django.utils import timezone

from assessment.fits import store
from assessment.fits.registry import MODELS, analysis_named
from assessment.fits.running import fail_abandoned_fits
from assessment.models import Fit
from reports.selection import Selection
from reports.table import DATE, Column, Result, Row, Table, Value
from reports.tables.fitted import FIT, MARKS, Fitted
from reports.tables.parts import NOTE, STOCK, tidy

PRIOR = "prior."


def fits(selection: Selection) -> Result:
    """Every stored fit of every model, and whether it converged and is up to date."""
    fail_abandoned_fits()
    assessments = {each.stock.pk: each for each in selection.assessments}
    stored = Fit.objects.filter(stock__in=list(assessments)).select_related("stock")
    rows: list[list[Value]] = []
    current: dict[tuple[int, str], int] = {}
    for fit in stored.defer("summary", "inputs").order_by("-pk"):
        done = fit.status == Fit.Status.DONE
        if done and not fit.trial:
            current.setdefault((fit.stock_id, fit.model), fit.pk)
        rows.append(
            [
                *(fit.pk, fit.stock.slug, fit.model, fit.label, fit.status, fit.seed),
                timezone.localdate(fit.created_at),
                fit.trial,
                current.get((fit.stock_id, fit.model)) == fit.pk,
                fit.converged if done else "",
                store.out_of_date(fit, assessments[fit.stock_id]) if done else "",
                fit.error or " ".join(fit.problems),
            ]
        )
    columns = [
        *(FIT, STOCK, Column("model", "Model"), Column("label", "Label")),
        *(Column("status", "Status"), Column("seed", "Seed"), Column("date", "Date", DATE)),
        *(Column("trial", "Trial"), Column("current", "Current"), *MARKS[1:], NOTE),
    ]
    return Result(tidy("fits", f"Model fits for {selection.subject()}.", columns, rows))


def _spelled(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


def fit_settings(selection: Selection) -> Result:
    """A fit's settings, the priors it used, its seed and the versions of its software."""
    stock = selection.assessment.stock
    # With no fit named, that of the first model which the stock has fitted.
    found = selection.fit or next(filter(None, (store.current_fit(stock, m) for m in MODELS)), None)
    fit = selection.fit_of(found.model if found else next(iter(MODELS)))
    analysis = analysis_named(fit.model)
    about = {setting.name: setting.help for setting in analysis.settings}
    priors = fit.summary.get("priors", {})
    groups = {
        # In the model's order, which a database's JSON need not keep.
        "setting": {
            name: fit.settings[name]
            for name in {**about, **fit.settings}
            if name in fit.settings and not (priors and name.startswith(PRIOR))
        }
        | {"seed": fit.seed},
        "prior": {f"{PRIOR}{name}": text for name, text in priors.items()},
        "version": fit.versions,
    }
    rows: list[list[Value]] = []
    printed: list[Row] = []
    for kind, values in groups.items():
        for index, (name, value) in enumerate(values.items()):
            meaning = "Version." if kind == "version" else about.get(name, "")
            rows.append([kind, name, _spelled(value), meaning])
            printed.append(Row(rows[-1][1:], rule_above=bool(printed) and not index))
    columns = [Column(key, key.title()) for key in ("kind", "name", "value", "meaning")]
    caption = f"Settings, priors, and software of the {fit.model} fit for {selection.subject()}."
    layout = Table("fit-settings", caption, columns[1:], printed)
    return Fitted(fit, selection.assessment).result(
        "fit-settings", caption, columns, rows, layouts=[layout]
    )
