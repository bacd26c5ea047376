"""The state-space Ricker model as a fit that can be queued and stored."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from assessment.assess import Assessment
from assessment.fits.analysis import Analysis, Inputs, Output, Settings
from assessment.spawner_recruit.run_data import run_data
from assessment.spawner_recruit.settings import PRIOR, SETTINGS
from assessment.stats.draws import Posterior, Variable
from assessment.stats.priors import Prior
from assessment.stats.spawner_recruit.inputs import RunData
from assessment.stats.spawner_recruit.options import ModelOptions, check_data, priors_used
from assessment.stats.spawner_recruit.reference_points import mean_ln_alpha, reference_points
from fishdb.errors import FishdbError

if TYPE_CHECKING:
    from assessment.stats.draws import Progress


def model_options(settings: Settings) -> ModelOptions:
    priors = {
        name.removeprefix(PRIOR): Prior.parse(text)
        for name, text in settings.items()
        if name.startswith(PRIOR)
    }
    sampler = {name: settings[name] for name in ("chains", "draws", "tune", "target_accept")}
    return ModelOptions(residuals=settings["residuals"], priors=priors, **sampler)


class SpawnerRecruit(Analysis):
    name = "spawner-recruit"
    title = "Spawner-recruit analysis"
    settings = SETTINGS
    table = "parameters"
    libraries = ("numpy", "scipy", "pymc", "pytensor", "nutpie", "numba")

    def inputs(self, assessment: Assessment, settings: Settings) -> Inputs:
        data = run_data(assessment, settings)
        try:
            check_data(data)
            priors_used(data, model_options(settings))
        except ValueError as error:
            raise FishdbError(f"{assessment.stock} cannot be fitted. {error}") from None
        return Inputs(asdict(data))

    def run(self, inputs: Inputs, settings: Settings, seed: int, progress: "Progress") -> Output:
        progress("Loading the sampler", 0)
        from assessment.fits.summaries import convergence_problems, describe
        from assessment.stats.spawner_recruit.quantities import YEARLY_AXES
        from assessment.stats.spawner_recruit.sampling import fit_state_space

        data, options = RunData.from_json(inputs.data), model_options(settings)
        sampled = fit_state_space(data, options, seed, progress)
        progress("Summarizing", 1)
        variables = {**sampled.variables, **_derived(sampled, settings)}
        yearly = {n: v for n, v in variables.items() if YEARLY_AXES & set(v.coordinates)}
        parameters = describe({n: v for n, v in variables.items() if n not in yearly})
        by_year = describe(yearly)
        draws = variables["beta"].values.size
        summary = {
            "parameters": parameters,
            "yearly": by_year,
            "priors": {name: str(prior) for name, prior in priors_used(data, options).items()},
            "divergences": sampled.divergences,
            "draws": draws,
        }
        problems = convergence_problems(parameters, sampled.divergences, draws)
        # Among hundreds of yearly quantities, a few pass the stricter limits by chance.
        problems = problems or convergence_problems(by_year, largest_r_hat=1.05, least_ess=100)
        return Output(Posterior(variables, sampled.divergences), summary, problems)


def _derived(posterior: Posterior, settings: Settings) -> dict[str, Variable]:
    """`ln_alpha_used` is the productivity behind the reference points and every profile."""
    import numpy as np

    draws = {name: variable.values for name, variable in posterior.variables.items()}
    used = draws["ln_alpha"]
    if settings["recruitment"] == "mean":
        used = mean_ln_alpha(used, draws["sigma"], draws.get("phi", 0.0))
    points = asdict(reference_points(used, draws["beta"], settings["solution"]))
    derived = {"alpha": np.exp(draws["ln_alpha"]), "ln_alpha_used": used, **points}
    return {name: Variable(values) for name, values in derived.items()}
