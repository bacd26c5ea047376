"""The model as the fit's own settings and data made it."""

import re
from collections.abc import Iterator

from reports.document import Block, Cite, Equation, Part
from reports.documents.prose import say, symbols
from reports.documents.references import cite
from reports.formatting import listing, year_span
from reports.selection import Selection
from reports.table import Column, Row, Table
from reports.tables.parts import sentence_case
from reports.tables.state_space.view import FitView, view_of


def _fished_above(view: FitView) -> bool:
    return any(each is None or each.value for each in view.data.harvest_above)


def process(view: FitView) -> Iterator[Block]:
    data, serial = view.data, view.fit.settings["residuals"] == "ar1"
    yield say(
        f"An age-structured state-space model ({cite('fleischman')}; {cite('miller')}) was fitted "
        f"to the records of {year_span(data.years)}. It estimates the true runs and the "
        "spawner-recruit relationship together, so that errors of measurement and gaps in the "
        "records carry through to the results. ",
        *symbols("The recruits *R* from *S* spawners in brood year *y* follow a Ricker curve "),
        f"({cite('ricker')}) with productivity α and density dependence β:",
    )
    effects = r" + \sum_k \gamma_k X_{k,y}" * bool(data.covariates)
    error = r"\phi\,\omega_{y-1} + \varepsilon_y" if serial else r"\varepsilon_y"
    yield Equation(
        rf"\ln R_y = \ln S_y + \ln\alpha - \beta S_y{effects} + \omega_y, "
        rf"\qquad \omega_y = {error}."
    )
    names = listing(f"“{each.name}”" for each in data.covariates)
    yield say(
        "The process errors ε are independent and normal with standard deviation σ. ",
        "Each residual ω carries over a share φ of the one before. " * serial,
        *symbols("Each covariate *X* " * bool(names)),
        f"({names}) has its own effect γ, and reference points are for covariates of 0. "
        * bool(names),
        "Broods from before the first escapement share a lognormal distribution. ",
        *symbols(
            f"A brood returns at total ages {year_span(data.ages)}, with any younger or older fish "
            "pooled into the ends, in proportions *p* that vary around a mean π. "
            if len(data.ages) > 1
            else f"Every fish is taken to return at total age {data.ages[0]}, so *p* is 1. "
        ),
        *symbols("The run *N* of a year is divided between the spawners and the harvest *H*:"),
    )
    maturity = r"\mathbf{p}_y \sim \mathrm{Dirichlet}(D\pi), \qquad " * (len(data.ages) > 1)
    yield Equation(
        rf"{maturity}N_{{y,a}} = R_{{y-a}}\,p_{{y-a,a}}, \qquad "
        r"N_y = \sum_a N_{y,a} = S_y + H_y."
    )


def observations(view: FitView) -> Iterator[Block]:
    data, settings = view.data, view.fit.settings
    kinds = {
        "absolute": "was taken as unbiased (*q* = 1)",
        "index": "was taken as an index, with its own estimated *q*",
        "undercount": "was taken to miss some fish, with a *q* below 1 estimated for each year",
    }
    sentences: list[Part] = []
    for series in data.escapements:
        years = (y for y, seen in zip(data.years, series.observations, strict=True) if seen)
        name = f"series “{series.name}”" if series.kind == "index" else series.name
        sentences += [f"The {name} ({year_span(years)}) ", *symbols(f"{kinds[series.kind]}. ")]
    yield say(
        *symbols(
            "Each observed escapement or harvest *O* is lognormal around a multiple *q* of the "
            "true number *T*, with a variance that follows from its coefficient of variation (CV):"
        )
    )
    yield Equation(r"\ln O_y \sim \mathrm{Normal}(\ln(q\,T_y),\ \ln(\mathrm{CV}_y^2 + 1)).")
    harvests = zip(data.years, data.harvest_below, data.harvest_above, strict=True)
    unknown = year_span(year for year, *sides in harvests if None in sides)
    yield say(
        *sentences,
        "A count at the weir includes the fish later harvested above it. " * _fished_above(view),
        f"A count without a CV of its own was given {settings['cv_complete']:g}, or "
        f"{settings['cv_one_end']:g} if expanded at one end of the season and "
        f"{settings['cv_both_ends']:g} if at both. Harvests were taken as unbiased, and an "
        f"estimated harvest without a CV was given {settings['cv_harvest']:g}. ",
        f"The harvest of {unknown} was not known in full, and was left to the model. "
        * bool(unknown),
        "The harvest on unreturned permits was what they would have taken at the rate of returned "
        "ones, times an estimated factor. " * any(data.unreturned),
    )
    if len(data.ages) > 1:
        size = f"{settings['age_sample_size']:,g}"
        unaged = (
            y for y, counts in zip(data.years, data.age_counts, strict=True) if not any(counts)
        )
        yield say(
            "The age counts of each year's run are multinomial. ",
            f"They are surrogate counts, scaled to an effective sample size of {size} in any year "
            "that has none on record. "
            if settings["surrogate_ages"]
            else f"They add up to the year's effective sample size, or to {size} if unknown. ",
            f"The model was given no ages for {span}. " if (span := year_span(unaged)) else "",
        )


def _typeset_prior(prior: str) -> str:
    words = re.sub(r"\binf\b", "∞", prior).replace("_", " ").replace("-", "−")
    return sentence_case(words)


def fitting(selection: Selection) -> Iterator[Block]:
    from assessment.stats.spawner_recruit.options import DEFAULT_PRIORS

    view = view_of(selection)
    settings, priors = view.fit.settings, view.fit.summary["priors"]
    draws = view.fit.summary["draws"] // settings["chains"]
    yield say(
        Cite("priors"),
        " gives the prior distributions. The posterior was sampled by Hamiltonian Monte Carlo with "
        f"the No-U-Turn sampler, in {settings['chains']} chains of {draws:,} draws "
        f"after {settings['tune']:,} each for tuning (seed {view.fit.seed}). Estimates are "
        "posterior medians, and a 95% credibility interval runs from the 2.5th to the 97.5th "
        "percentile.",
    )
    about = {name: meaning for name, (_, meaning) in DEFAULT_PRIORS.items()}
    rows = [
        Row([about.get(name, name), _typeset_prior(priors[name])])
        for name in {**about, **priors}
        if name in priors
    ]
    yield Table(
        "priors",
        view.caption(f"Prior distributions of the spawner-recruit model for {view.subject}."),
        [Column("quantity", "Quantity"), Column("prior", "Prior")],
        rows,
        view.notes(
            "A normal distribution is given by its mean and SD. Square brackets hold any bounds."
        ),
    )


def reference_points(view: FitView) -> Iterator[Block]:
    settings = view.fit.settings
    if settings["recruitment"] == "mean":
        yield say(
            "Reference points are for mean recruitment, which lognormal errors put above the "
            "median. They therefore use a corrected productivity:"
        )
        serial = settings["residuals"] == "ar1"
        divisor = r"2(1 - \phi^2)" if serial else "2"
        yield Equation(rf"\ln(\alpha)' = \ln\alpha + \dfrac{{\sigma^2}}{{{divisor}}}.")
    else:
        yield say("Reference points are for median recruitment, so ln(α)′ below is ln(α) itself.")
    if settings["solution"] == "lambert":
        how = f"exactly, with Lambert's W function ({cite('scheuerell')})"
        rate = r"1 - W(e^{1 - \ln(\alpha)'})"
    else:
        how = f"by Hilborn's approximation ({cite('hilborn')})"
        rate = r"\ln(\alpha)'\,(0.5 - 0.07\ln(\alpha)')"
    yield say(
        "In each draw, the harvest rate U_MSY and escapement S_MSY at maximum sustained yield "
        f"(MSY) were found {how}:"
    )
    yield Equation(
        rf"U_\mathrm{{MSY}} = {rate}, "
        rf"\qquad S_\mathrm{{MSY}} = \dfrac{{U_\mathrm{{MSY}}}}{{\beta}}."
    )
    yield say(
        "The escapements at equilibrium and at maximum recruitment, and the sustained yield ",
        *symbols("*Y* of any escapement, are"),
    )
    yield Equation(
        r"S_\mathrm{EQ} = \dfrac{\ln(\alpha)'}{\beta}, \qquad S_\mathrm{MSR} = \dfrac{1}{\beta}, "
        r"\qquad Y = S\,e^{\ln(\alpha)' - \beta S} - S."
    )
    yield say(
        "An optimal yield profile is the share of draws in which an escapement gives at least a "
        "stated percentage of that draw's MSY. An overfishing profile is the share in which it "
        "gives less and is also below S_MSY. An optimal recruitment profile is the share in which "
        "it gives at least a stated percentage of maximum recruitment."
    )
