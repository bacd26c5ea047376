"""Fish whose length is far from that of others of their age."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import median

from assessment.checks.evidence import Evidence
from assessment.checks.finding import Code, Finding, Place, number
from fishdb.models import Fish, LengthType

LEAST_FISH = 10
MOST_DEVIATIONS = 4.0
MAD_TO_SD = 1.4826
LEAST_SPREAD = 0.03
"""As a share of the median. Lengths rounded to 5 or 10 mm can have no median deviation at all."""


def length_outliers(evidence: Evidence) -> Iterator[Finding]:
    """Uses the median and its absolute deviation, which the outliers themselves cannot move."""
    groups = defaultdict(list)
    for fish in evidence.singles.measured_fish[evidence.results.stock.pk]:
        groups[f"{fish.freshwater_age}.{fish.ocean_age}", fish.length_type].append(fish)
    for (age, length_type), group in groups.items():
        if len(group) < LEAST_FISH:
            continue
        middle = median(fish.length for fish in group)
        spread = MAD_TO_SD * median(abs(fish.length - middle) for fish in group)
        limit = MOST_DEVIATIONS * max(spread, LEAST_SPREAD * middle)
        kind = dict(LengthType.choices).get(length_type, length_type).lower()
        for fish in group:
            if abs(fish.length - middle) > limit:
                day = f" of {fish.date.day} {fish.date:%b}" if fish.date else ""
                message = (
                    f"An age-{age} fish{day} is {number(fish.length)} mm ({kind}). "
                    f"The median of {len(group):,} such fish is {number(middle)} mm."
                )
                yield Finding(Code.LENGTH_OUTLIER, fish.year, message, Place(Fish, fish.id))
