"""The genetic methods, as the records and each fit's own settings made them."""

from collections import Counter
from collections.abc import Iterator

from reports.document import Block, Equation
from reports.documents.genetics.study import Study, screened
from reports.documents.prose import counted, say, symbols
from reports.documents.references import cite
from reports.formatting import listing, year_span
from reports.tables.fitted import Fitted
from reports.tables.genetics.mixture_fit import MixtureFit
from reports.tables.genetics.seasonal_fit import SeasonalFit

MARKERS = {"snp": "SNP", "microsatellite": "microsatellite", "haploid": "haploid marker"}
FREQUENCIES = {
    "full": "The full model was used, in which the mixture's fish also inform allele frequencies. ",
    "conditional": "The conditional model was used, in which allele frequencies come from the "
    "baseline alone. ",
}


def laboratory(study: Study) -> Iterator[Block]:
    if not study.quality.printed:
        return
    kinds = Counter(marker.kind for marker in study.view.records.markers)
    panel = listing(counted(count, MARKERS[kind]) for kind, count in kinds.items())
    rules = (
        "A fish was removed if it was marked for removal on its record, was scored at under 80% of "
        "its loci, had so few heterozygous loci as to be of another species, or, in a mixture, "
        "fitted no population of the baseline. Two fish of one sample that matched at 95% of their "
        "loci were taken for the same fish, and the one with more loci scored was kept. "
        if study.view.qc(True)
        else "Quality control was turned off, so no fish was removed. "
    )
    reruns = (
        "Some fish were genotyped twice. The discrepancy rate is the share of their genotypes "
        "that differed, and the error rate is half of it, since either run may be wrong. "
    )
    rerun = study.stock.specimens.filter(reruns__isnull=False).exists()
    yield say(f"The markers in use are {panel}. " * bool(panel), rules, reruns * rerun)


def evaluation(study: Study, made: set[str]) -> Iterator[Block]:
    words = {
        "hardy-weinberg": "Each collection was given exact tests of Hardy-Weinberg proportions. ",
        "linkage": "Linkage was tested by the correlation of allele doses within populations. ",
        "pooling-tests": "Collections pooled in one population were compared by G tests. ",
        "fst": f"Divergence was measured by F_ST ({cite('weir')}). ",
        "tree": f"Chord distances ({cite('cavalli')}) were drawn as a neighbor-joining tree "
        f"({cite('saitou')}). ",
        "self-assignment": "Each baseline fish was left out in turn and assigned to the group "
        f"whose populations made its genotype likeliest ({cite('rannala')}). ",
    }
    if sentences := [text for name, text in words.items() if name in made]:
        yield say(*sentences)
    if proof := study.proof:
        yield say(
            f"For proof tests, up to {proof.fit.settings['size']:,} fish, and at most half of a "
            "group, were taken out of the baseline and analyzed as a mixture against the rest "
            f"({cite('pella')}). A group meets the standard if, on average, 90% of a mixture of "
            "its own fish is allocated to it. ",
            _basis(proof),
            _chains(proof),
        )


def _basis(view: Fitted) -> str:
    inputs = view.fit.inputs
    return (
        f"{FREQUENCIES[view.fit.settings['method']]}The baseline was “{inputs['baseline']}”, with "
        f"{counted(len(inputs['populations']), 'population')} in "
        f"{counted(len(inputs['groups']), 'reporting group')} and "
        f"{counted(len(inputs['loci']['names']), 'locus', 'loci')}. "
        + "Quality control was off for this fit. "
        * (not screened(view.fit))
    )


def _chains(view: MixtureFit) -> str:
    settings, thinning = view.fit.settings, view.fit.summary["thinning"].values()
    apart = "–".join(dict.fromkeys(map(str, (min(thinning), max(thinning)))))
    return (
        f"Each of {settings['chains']} chains started in different groups, discarded "
        f"{settings['burn_in']:,} sweeps, and kept {settings['draws']:,} draws"
        + (f", {apart} sweeps apart. " if max(thinning) > 1 else ". ")
    )


def mixture_model(view: MixtureFit, harvests: bool) -> Iterator[Block]:
    yield say(
        *symbols(
            f"Each mixture was analyzed on its own with a Bayesian model ({cite('pella')}). Fish "
            "*i* comes from population *z* with the probability *p* of that population, and its "
            "genotype *x* at each locus *l* is drawn from the population's allele frequencies "
            "*q*:"
        )
    )
    yield Equation(
        r"z_i \sim \mathrm{Categorical}(\mathbf{p}), \qquad "
        r"\mathbf{x}_{i,l} \sim \mathrm{Multinomial}(m_l,\ \mathbf{q}_{z_i,l}),"
    )
    yield Equation(
        r"\mathbf{p} \sim \mathrm{Dirichlet}\left(\dfrac{1}{G\,C_g}\right), \qquad "
        r"\mathbf{q}_{k,l} \sim \mathrm{Dirichlet}\left(\mathbf{y}_{k,l} + \dfrac{1}{J_l}\right)."
    )
    yield say(
        *symbols(
            "Here *m* is 2, or 1 at a haploid locus; *G* is the number of reporting groups and "
            "*C* the number of populations in group *g*; and *y* counts the *J* alleles of a "
            "locus in population *k* of the baseline. A group's share is the sum of *p* over its "
            "populations. "
        ),
        _basis(view),
        _chains(view),
        "Convergence was judged by R-hat and effective sample size.",
    )
    if harvests:
        yield say(
            *symbols(
                "A group's harvest is each draw of its share times a draw of the harvest *H*, "
                "which is lognormal with the recorded mean and SE, summed over any strata *t*:"
            )
        )
        yield Equation(r"H_g = \sum_t H_t\,p_{g,t}.")
        yield say("P = 0 is the share of draws in which that comes to under half a fish.")


def _seasonal_chains(view: SeasonalFit) -> str:
    settings = view.fit.settings
    return (
        f"Each of {settings['chains']} chains kept {settings['draws']:,} draws after "
        f"{settings['tune']:,} of tuning, with {counted(settings['thin'], 'sweep')} to a draw. "
    )


def seasonal_model(view: SeasonalFit) -> Iterator[Block]:
    first, *later = view.fisheries
    yield say(
        *symbols(
            f"The strata of {year_span(view.about['years'])} were analyzed together with a "
            f"hierarchical model ({cite('mckinley')}), so that a small sample draws strength from "
            "the others. Genotypes follow from the allele frequencies of each fish's population "
            f"({cite('pella')}). The group shares *R* of fishery *f* in year *t* and stratum *w* "
            "scatter around a logistic curve in the stratum's number, counted from the middle of "
            "the season:"
        )
    )
    yield Equation(
        r"\mathbf{R}_{f,t,w} \sim \mathrm{Dirichlet}\left(\dfrac{\rho^2}{1 - \rho^2}\,"
        r"\mathbf{E}_{f,t,w}\right), \qquad E_{f,t,w,g} = "
        r"\dfrac{\exp(\alpha_{f,t,g} + \beta_{f,t,g}\,w)}"
        r"{\sum_h \exp(\alpha_{f,t,h} + \beta_{f,t,h}\,w)}."
    )
    yield say(
        f"Both α and β are 0 for the last group ({view.groups[-1]}). For the first fishery "
        f"({first}) they are normal among years around a global mean. ",
        f"For each later fishery ({listing(later)}) they are normal around those of the one "
        "before it in the same year. " * bool(later),
        "The global means have normal priors of variance 1,000, the variances have "
        "inverse-gamma(0.001, 0.001) priors cut off at an SD of 10, and ρ² is uniform. ",
        _basis(view),
        _seasonal_chains(view),
    )


def two_run_model(view: SeasonalFit) -> Iterator[Block]:
    yield say(
        *symbols(
            f"The two-run model ({cite('mckinley')}, Appendix C1) takes the netting's catch per "
            "unit of effort (CPUE) in year *t* and stratum *w* for the sum of an early and a late "
            "run. Each run *r* has the shape of Student's density *T* with size *a*, peak μ, "
            "width σ, and ν degrees of freedom:"
        )
    )
    yield Equation(
        r"C_{t,w,r} = \dfrac{a_{t,r}}{\sigma_{t,r}}\,T_{\nu_{t,r}}"
        r"\left(\dfrac{w - \mu_{t,r}}{\sigma_{t,r}}\right), \qquad "
        r"\ln \mathrm{CPUE}_{t,w} \sim \mathrm{Normal}\left(\ln \sum_r C_{t,w,r},\ \tau^2\right)."
    )
    yield say(
        "A stratum's shares of the two runs are Dirichlet around their shares of C, and are "
        "informed by its genotypes. Among years μ is normal, and a, σ, and ν are lognormal. "
        f"The late run is {listing(view.about['late_groups'])}, and the fit covers "
        f"{year_span(view.about['years'])}. ",
        _basis(view),
        _seasonal_chains(view),
    )
