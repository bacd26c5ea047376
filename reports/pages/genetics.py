"""A stock's genetics: its stored estimates, and downloads of what takes time to work out."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from reports.documents.genetics.study import Study
from reports.pages.downloads import may_view
from reports.pages.panels import downloads_of, panels
from reports.pages.record_links import next_steps
from reports.pages.stocks import select_stock
from reports.tables import describe

MOST_SCREENED = 3000
"""Fish. The table of collections screens them all, so with more it is only a download."""
OF_FISH = ("genetic-quality", "genetic-samples", "removed-fish", "duplicates")
OF_COUNTS = ("markers", "allele-frequencies", "pooling-tests", "fst", "chord-distances", "tree")
OF_BASELINE_FISH = ("hardy-weinberg", "linkage", "self-assignment")


@may_view
def genetics_page(request: HttpRequest, slug: str) -> HttpResponse:
    study = Study(select_stock(slug))
    stock, selection = study.stock, study.selection
    if not stock.baselines.exists():
        raise Http404
    fish, records = stock.specimens.count(), study.view.records
    single = stock.specimens.filter(collection__baseline=records.baseline).exists()
    counted = single or any(each.allele_counts for each in records.collections)
    listed = ["collections"] * (fish <= MOST_SCREENED)
    shown: dict[str, tuple[object, list[str]]] = {
        "Stock composition": (study.composition, ["figure:stock-composition", "stock-composition"]),
        "Through the season": (study.seasonal, ["figure:seasonal-curve", "crossing-dates"]),
        "Early and late runs": (study.two_run, ["figure:two-run-cpue"]),
        "Proof tests": (study.proof, ["figure:proof-tests"]),
        "Baseline": (True, ["figure:collections", *listed]),
    }
    names = [
        *("harvest-by-stock", "fish-assignments") * bool(study.composition),
        *["seasonal-composition"] * bool(study.seasonal),
        *["two-run-composition"] * bool(study.two_run),
        *["proof-tests"] * bool(study.proof),
        "collections",
        *OF_FISH * bool(fish),
        *OF_COUNTS * counted,
        *OF_BASELINE_FISH * single,
    ]
    sections = {title: panels(selection, *own) for title, (has, own) in shown.items() if has}
    context = {
        "stock": stock,
        "tab": "genetics",
        "steps": next_steps(request.user, stock),
        "records": records,
        "fish": fish,
        "counted": counted,
        "estimated": study.composition or study.seasonal or study.two_run,
        "sections": {title: found for title, found in sections.items() if found},
        "downloads": [
            (describe(name), downloads_of("table", name, selection, "csv", "xlsx"))
            for name in names
        ],
    }
    return render(request, "pages/genetics.html", context)
