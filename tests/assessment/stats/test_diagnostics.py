import numpy as np
import pytest
from scipy.signal import lfilter

from assessment.stats.diagnostics import summarise

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("draws", [400, 251])
def test_agrees_with_arviz(draws):
    import arviz

    noise = np.random.default_rng(1).normal(size=(4, draws))
    chain = np.arange(4)[:, None]
    cases = [
        *(lfilter([1], [1, -phi], noise) for phi in (0, 0.5, 0.95, -0.5)),
        *(noise + chain, noise * (1 + chain), np.exp(3 * noise), np.maximum(noise.round(), 0)),
    ]
    summary = summarise(np.stack(cases * 3, axis=-1).reshape(4, draws, 3, -1), (0.05, 0.5))
    for place, values in enumerate(cases):
        assert summary.r_hat[2, place] == pytest.approx(arviz.rhat(values))
        assert summary.ess[2, place] == pytest.approx(arviz.ess(values), rel=0.002)
        assert summary.mean[2, place] == pytest.approx(values.mean())
        assert summary.sd[2, place] == pytest.approx(values.std(ddof=1))
        assert summary.quantiles[0.05][2, place] == pytest.approx(np.quantile(values, 0.05))


def test_constant_draws_have_no_diagnostics():
    summary = summarise(np.full((2, 50), 0.1))
    assert summary.quantiles[0.5] == 0.1
    assert np.isnan([summary.r_hat, summary.ess]).all()


def test_chains_stuck_apart_have_not_converged():
    assert summarise(np.repeat([[0.0], [1.0]], 50, axis=1)).r_hat > 2


def test_a_missing_draw_is_not_hidden():
    values = np.random.default_rng(1).normal(size=(2, 50))
    values[0, 0] = np.nan
    summary = summarise(values)
    assert np.isnan([summary.mean, summary.quantiles[0.5], summary.r_hat, summary.ess]).all()
