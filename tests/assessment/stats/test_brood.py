from pytest import approx

from assessment.stats.ages import Age
from assessment.stats.brood import BroodCell, build_brood_table
from assessment.stats.composition import estimate_composition
from assessment.stats.estimate import Estimate
from assessment.stats.samples import Tally

ESCAPEMENTS = dict.fromkeys(range(2000, 2010), 500)
# Every run from 2004 to 2012 has 1,000 fish of the same ages.
RETURNS = {
    (year, age): BroodCell(fish)
    for year in range(2004, 2013)
    for age, fish in [(4, 250), (5, 700), (6, 50)]
}


def broods(returns=RETURNS, **options):
    return {
        brood.year: brood for brood in build_brood_table(ESCAPEMENTS, returns, **options).broods
    }


def test_ages_of_one_total_age_go_to_one_brood_year():
    tallies = [Tally("male", Age(1, 3), 100), Tally("male", Age(2, 2), 50)]
    run = estimate_composition([], Estimate(150), season_tallies=tallies)
    returns = {
        (2005, age): BroodCell(share.number.value) for age, share in run.by_total_age.items()
    }
    assert broods(returns)[2000].cells == {5: BroodCell(150)}


def test_only_a_complete_brood_has_a_total():
    table = broods()
    assert (table[2006].total, table[2006].escapement) == (1000, 500)
    assert table[2006].proportions == {4: 0.25, 5: 0.7, 6: 0.05}
    assert (table[2007].total, table[2007].proportions) == (None, {})


def test_an_unlisted_age_is_not_zero():
    returns = {key: cell for key, cell in RETURNS.items() if key != (2006, 6)}
    assert broods(returns)[2000].total is None


def test_only_minor_ages_are_imputed():
    table = broods({**RETURNS, (2012, 5): BroodCell(1650)}, impute=True)
    assert table[2007].cells[6] == BroodCell(approx(100), imputed=True)
    assert table[2008].cells[5] == BroodCell(None)
    assert broods(impute=True, max_missing_share=0.01)[2007].total is None


def test_a_run_with_no_ages_takes_the_mean_composition():
    returns = {key: cell for key, cell in RETURNS.items() if key[0] != 2008}
    table = broods(returns, total_runs={2008: 2000, 2009: 9999}, impute=True)
    assert table[2003].cells[5] == BroodCell(approx(1400), imputed=True)
    assert table[2004].cells[5] == BroodCell(700)


def test_mean_maturity_leaves_out_imputed_broods():
    table = build_brood_table(ESCAPEMENTS, {**RETURNS, (2004, 4): BroodCell(9000, imputed=True)})
    assert table.mean_maturity == approx({4: 0.25, 5: 0.7, 6: 0.05})
    assert table.maturity_years == tuple(range(2001, 2007))
