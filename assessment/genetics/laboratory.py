"""The laboratory's failures and discrepancies, from stored fish and their reruns."""

import numpy as np

from assessment.genetics.records import GeneticRecords, StoredFish
from assessment.stats.genetics.quality import Laboratory, laboratory
from fishdb.models import Rerun


def laboratory_by_year(
    records: GeneticRecords, fish: StoredFish, years: list[int | None]
) -> dict[int | None, Laboratory]:
    """`years` are those of the fish's collections or mixtures. Removed fish count too."""
    stored = Rerun.objects.filter(specimen__stock=records.stock)
    packed = dict(stored.values_list("specimen_id", "genotype"))
    rerun = np.isin(fish.record_ids, list(packed))
    found: dict[int | None, Laboratory] = {}
    for unit in np.unique(fish.unit):
        own = fish.unit == unit
        originals = fish.genotypes.fish(own & rerun)
        again = [packed[pk] for pk in fish.record_ids[own & rerun].tolist()]
        tally = laboratory(
            fish.genotypes.fish(own), originals, records.decode(originals.ids, again)
        )
        found[years[unit]] = found.get(years[unit], Laboratory()) + tally
    return dict(sorted(found.items(), key=lambda item: (item[0] is None, item[0])))
