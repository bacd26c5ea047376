"""Finds records by the names that people type."""

from difflib import get_close_matches

from fishdb.errors import FishdbError
from fishdb.models import Stock


def find_stock(slug: str) -> Stock:
    if stock := Stock.objects.select_related("species").filter(slug__iexact=slug).first():
        return stock
    slugs = list(Stock.objects.values_list("slug", flat=True))
    near = get_close_matches(slug.lower(), slugs, n=5, cutoff=0.4)
    if near:
        hint = f"Did you mean {' or '.join(near)}?"
    elif slugs:
        hint = f"The stocks {'include' if slugs[10:] else 'are'}: {', '.join(slugs[:10])}."
    else:
        hint = "There are no stocks yet."
    raise FishdbError(f'There is no stock "{slug}". {hint}')
