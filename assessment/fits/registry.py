"""The models that can be fitted. Each is loaded when first wanted, to keep other commands quick."""

from functools import cache

from django.utils.module_loading import import_string

from assessment.fits.analysis import Analysis
from fishdb.errors import FishdbError

MODELS = {
    "spawner-recruit": "assessment.spawner_recruit.analysis.SpawnerRecruit",
    "stock-composition": "assessment.stock_composition.analysis.StockComposition",
    "proof-tests": "assessment.stock_composition.proof_tests.ProofTests",
    "seasonal-composition": "assessment.genetics.seasonal.analysis.SeasonalComposition",
}


@cache
def analysis_named(name: str) -> Analysis:
    if name not in MODELS:
        raise FishdbError(f'There is no model "{name}". The models are: {", ".join(MODELS)}.')
    return import_string(MODELS[name])()
