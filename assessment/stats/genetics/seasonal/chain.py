"""One Markov chain of the seasonal model."""

import numpy as np
from numpy.random import Generator

from assessment.stats.genetics.seasonal.curves import TINY, Observed, curves, information
from assessment.stats.genetics.seasonal.hierarchy import SPREADS, State
from assessment.stats.genetics.seasonal.inputs import (
    Floats,
    Priors,
    SeasonalData,
    SeasonalOptions,
    priors_for,
)
from assessment.stats.genetics.seasonal.origins import Origins, sweep

ADAPTATION = 0.05
RESHAPE_EVERY = 5


def observed(data: SeasonalData) -> Observed:
    """With no fish assigned yet."""
    cpue = np.full(data.shape[1:], np.nan) if data.cpue is None else data.cpue
    informed = np.zeros(data.shape[:2], bool) | ~np.isnan(cpue).all(axis=1)
    informed[data.strata[:, 0], data.strata[:, 1]] = True
    with np.errstate(divide="ignore"):
        ln_cpue = np.log(cpue)
    ln_least = float(ln_cpue[np.isfinite(ln_cpue)].min(initial=np.inf))
    counts = np.zeros((*data.shape, data.groups), np.int64)
    room = np.empty(counts.shape[2:]), np.empty(data.shape[2])
    return Observed(counts, informed, data.weeks, data.two_run, ln_cpue, ln_least, *room)


def dispersed_start(data: SeasonalData, priors: Priors, random: Generator) -> State:
    kinds, seasons = len(priors.largest), data.shape[:2]
    scatter = priors.spread / 3 if data.two_run else np.array([2, 4 / data.shape[2]])[priors.kind]
    mean = random.normal(priors.centre, scatter)
    sd = random.uniform(0.1, 0.7, (2, kinds)) * np.minimum(priors.largest, 1)
    scales = np.array([np.exp(random.uniform(0, 5)), random.uniform(0.5, 2)])
    theta = np.tile(mean, (*seasons, 1))
    unshaped = np.zeros((*theta.shape, len(mean)))
    steps = np.full(SPREADS + 2 * kinds, 0.5)
    fits = np.zeros(seasons), np.zeros(seasons)
    return State(theta, mean, sd, scales, fits[0], theta.copy(), fits[1], unshaped, steps)


class Chain:
    """`data` has its fish in order of stratum, and its dosage as floats."""

    def __init__(self, data: SeasonalData, options: SeasonalOptions, random: Generator) -> None:
        self.data, self.options, self.random = data, options, random
        self.priors, self.seen = priors_for(data), observed(data)
        self.state = dispersed_start(data, self.priors, random)
        self.fish = Origins(
            data.strata,
            np.searchsorted(data.stratum_of, np.arange(len(data.strata) + 1)),
            data.group_of,
            1 / np.bincount(data.group_of)[data.group_of],
            np.full(len(data.stratum_of), -1, np.int64),
            np.zeros((len(data.strata), len(data.group_of)), np.int64),
        )
        self.alleles = np.diff(data.offsets)
        # Appendix A1's Beta(0.5, 0.5), for any number of alleles.
        self.baseline = data.baseline + (1 / self.alleles).repeat(self.alleles)
        self.likelihood = self._likelihood(self.baseline)
        self.done = 0
        self.kept: list[dict[str, Floats]] = []

    def advance(self, count: int) -> None:
        tune = self.options.tune
        for _ in range(count):
            rate = ADAPTATION * max(1 - self.done / tune, 0)
            parts = self.fish, self.likelihood, self.seen, self.state, self.priors
            sweep(*parts, self.options.thin, rate, self.random)
            if self.done >= tune:
                self.kept.append(self._draw())
            elif self.done % RESHAPE_EVERY == 0:
                now = information(self.seen, self.state.theta, *self.state.scales)
                self.state.information[:] += (now - self.state.information) * 0.25
            # Not at first, or a far-flung start would teach the baseline its own wrong assignments.
            if not self.options.conditional and self.done >= tune // 4:
                self._new_frequencies()
            self.done += 1

    def _likelihood(self, amounts: Floats) -> Floats:
        """(fish, population), relative to each fish's best, for frequencies in these ratios."""
        totals = np.add.reduceat(amounts, self.data.offsets[:-1], axis=1)
        logs = np.log(np.maximum(amounts / totals.repeat(self.alleles, axis=1), TINY))
        relative = logs @ self.data.dosage.T
        relative -= relative.max(axis=0)
        return np.ascontiguousarray(np.exp(relative, out=relative).T)

    def _new_frequencies(self) -> None:
        members = self.fish.origin == np.arange(len(self.baseline))[:, None]
        counts = self.baseline + members.astype(float) @ self.data.dosage
        self.likelihood = self._likelihood(np.maximum(self.random.standard_gamma(counts), TINY))

    def _draw(self) -> dict[str, Floats]:
        """The state, with each sample's R drawn from Dirichlet(weight E(R) + counts)."""
        state, place = self.state, tuple(self.data.strata.T)
        expected = curves(self.data.two_run, state.theta, self.seen.weeks)[0][place]
        gammas = self.random.standard_gamma(state.scales[0] * expected + self.seen.counts[place])
        return {
            "proportion": gammas / gammas.sum(axis=1, keepdims=True),
            **{name: getattr(state, name).copy() for name in ("theta", "mean", "sd", "scales")},
        }
