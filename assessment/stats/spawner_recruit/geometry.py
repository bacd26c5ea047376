"""Changes of variable that make the posterior easy to sample. They affect only the speed.

Whitening by the posterior's mean curvature removes the correlations (of an index's years with its
coefficient, of ln(alpha) with beta, of neighbouring years without data) that nutpie's diagonal
adaptation cannot. Where age samples are small, the broods' maturities also close up as D grows,
a funnel that `Funnel` straightens.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from assessment.stats.spawner_recruit.compiled import Density
from assessment.stats.spawner_recruit.layout import SCALARS, Layout
from assessment.stats.spawner_recruit.parameters import Floats

CURVATURE_POINTS = 12
FUNNEL_SHARE = 0.55
"""There is a funnel if more of the maturities' precision than this comes from their prior."""


@dataclass(frozen=True)
class Target:
    """The density of a state that stands for the coordinates `centre + whitening @ state`."""

    density: Density
    centre: Floats
    whitening: Floats

    def coordinates(self, states: Floats) -> Floats:
        return self.centre + states @ self.whitening.T

    def __call__(self, state: Floats) -> tuple[float, Floats]:
        try:
            value, gradient = self.density(self.centre + self.whitening.dot(state))
        except ArithmeticError:
            # A step far out divided by 0. nutpie takes this answer as a divergence.
            return -np.inf, np.zeros_like(state)
        return float(value), gradient.dot(self.whitening)


@dataclass(frozen=True)
class Funnel(Target):
    """Partial non-centring. The first state s alone moves D, by a factor near exp(slope s).

    Each other state is divided by the root of its precision, 1 + share (exp(slope s) - 1), where
    `shares` are the parts of the precisions that are proportional to D. The first share is 0.
    """

    shares: Floats
    slope: float

    def coordinates(self, states: Floats) -> Floats:
        precision = 1 + self.shares * np.expm1(self.slope * states[..., :1])
        return super().coordinates(states / np.sqrt(precision))

    def __call__(self, state: Floats) -> tuple[float, Floats]:
        factor = np.exp(self.slope * state[0])
        root = (1 + self.shares * (factor - 1)) ** -0.5
        scaled = state * root
        value, gradient = super().__call__(scaled)
        through_roots = (gradient * scaled + 1).dot(self.shares * root * root)
        gradient *= root
        gradient[0] -= 0.5 * self.slope * factor * through_roots
        return value + float(np.log(root).sum()), gradient


def reshape(rough: Target, pilot: Floats, layout: Layout, tick: Callable[[], None]) -> Target:
    """A better target, from `pilot` draws of one whose states are the free coordinates, scaled."""

    def curvature(offset: Floats | float) -> Floats:
        total = np.zeros((pilot.shape[1],) * 2)
        for place in np.linspace(0, len(pilot) - 1, CURVATURE_POINTS, dtype=int):
            tick()
            total += _curvature(rough, pilot[place] + offset)
        return total / CURVATURE_POINTS

    precision = curvature(0.0)
    root = _inverse_root(precision, pilot)
    whitened = Target(rough.density, rough.coordinates(pilot.mean(axis=0)), rough.whitening @ root)
    place = SCALARS.index("age_scale")
    if not layout.free[place]:
        return whitened

    def log_d_change(step: float) -> float:
        scales = layout.parameters[place].value(whitened.centre[place] + np.array([0, step]))
        return -2 * float(np.log(scales[1] / scales[0]))

    nudge = 0.1 * np.sign(rough.whitening[place])
    by_log_d = (curvature(nudge) - precision) / log_d_change(rough.whitening[place] @ nudge)
    # The first axis is the one along which D changes.
    axes = np.linalg.qr(whitened.whitening[place][:, None], mode="complete").Q
    others = root @ axes[:, 1:]
    shares, turn = np.linalg.eigh(others.T @ by_log_d @ others)
    shares = shares.clip(0, 0.99)
    years, ages = layout.arrays["age_counts"].shape
    if not shares.sum() > FUNNEL_SHARE * (years + ages - 1) * (ages - 1):
        return whitened
    whitening = whitened.whitening @ np.column_stack([axes[:, 0], axes[:, 1:] @ turn])
    slope = log_d_change(float(whitening[place, 0]))
    return Funnel(rough.density, whitened.centre, whitening, np.append(0, shares), slope)


def _curvature(target: Target, state: Floats) -> Floats:
    """Minus the Hessian of the log density, by differences of its gradient."""
    step = 1e-5
    moved = np.array([target(each)[1] for each in state + step * np.eye(len(state))])
    slopes = (target(state)[1] - moved) / step
    return (slopes + slopes.T) / 2


def _inverse_root(curvature: Floats, pilot: Floats) -> Floats:
    scale = np.abs(np.diag(curvature)) ** -0.5
    sizes, axes = np.linalg.eigh(curvature * np.outer(scale, scale))
    # A mean over few points can be flat or convex along an axis, where the pilot's spread is safer.
    spread = ((pilot / scale) @ axes).var(axis=0)
    sizes = np.maximum(sizes, 0.5 / np.maximum(spread, 1))
    # The symmetric root leaves each state close to one coordinate, for nutpie to rescale.
    return scale[:, None] * (axes * sizes**-0.5) @ axes.T
