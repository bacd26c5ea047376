"""The published inputs of the Chilkat Lake sockeye model, without the database."""

import csv
from pathlib import Path

from assessment.stats.spawner_recruit.inputs import EscapementSeries, Observation, RunData

AGE_COLUMNS = ("count_ages_2_4", "count_age_5", "count_ages_6_8")


def chilkat() -> RunData:
    lines = Path(__file__).with_name("chilkat_model_inputs.csv").read_text().splitlines()
    rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))

    def observed(name: str) -> tuple[Observation | None, ...]:
        return tuple(
            Observation(float(row[name]), float(row[f"{name}_cv"])) if row[name] else None
            for row in rows
        )

    return RunData(
        first_year=int(rows[0]["year"]),
        ages=(4, 5, 6),
        escapements=(
            EscapementSeries("didson", "absolute", False, observed("didson")),
            EscapementSeries("mark_recapture", "index", False, observed("mark_recapture")),
            EscapementSeries("weir", "index", False, observed("weir")),
        ),
        harvest_below=observed("harvest"),
        harvest_above=(Observation(0, 0.1),) * len(rows),
        unreturned=(0.0,) * len(rows),
        age_counts=tuple(tuple(float(row[name]) for name in AGE_COLUMNS) for row in rows),
    )
