"""The seasonal model in JAGS, with fixed allele frequencies, for the values that tests expect.

python -m benchmarks.seasonal_peer
"""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from scipy import stats

from assessment.stats.genetics.seasonal.inputs import priors_for
from tests.seasons import logistic_data

MODEL = """
for (s in 1:S) {
  R[s,1:G] ~ ddirch(weight * E[s,] / sum(E[s,]) + 1e-6)
  first[s] ~ dbeta(0.5, 0.5)  # Only the first group has two populations.
}
for (m in 1:M) {
  group[m] ~ dcat(R[of[m],]); which[m] ~ dbern(first[of[m]])
  one[m] ~ dbern(likelihood[m, group[m] + 1 - which[m] * equals(group[m], 1)])
}
for (j in 1:P) {
  mu[j] ~ dnorm(centre[j], pow(spread[j], -2))
  for (t in 1:T) {
    theta[1,t,j] ~ dnorm(mu[j], tau[1,kind[j]])
    for (f in 2:F) { theta[f,t,j] ~ dnorm(theta[f-1,t,j], tau[2,kind[j]]) }
  }
}
for (k in 1:K) { for (i in 1:2) {
  tau[i,k] ~ dgamma(0.001, 0.001) T(pow(largest[k], -2),); lnsd[i,k] <- -log(tau[i,k]) / 2
} }
lnweight <- log(weight)
rho2 ~ dunif(0, 1); weight <- rho2 / (1 - rho2)
for (s in 1:S) {
  E[s,G] <- 1
  for (g in 1:(G-1)) {
    E[s,g] <- exp(theta[at[s,1],at[s,2],g] + theta[at[s,1],at[s,2],G-1+g] * week[at[s,3]])
  }
}
"""


def dump(values: dict) -> str:
    lines = []
    for name, value in values.items():
        array = np.atleast_1d(np.asarray(value, float))
        cells = ",".join("NA" if np.isnan(x) else repr(float(x)) for x in array.ravel("F"))
        shape = ",".join(map(str, array.shape))
        lines.append(f'"{name}" <- structure(c({cells}), .Dim=c({shape}))')
    return "\n".join(lines) + "\n"


def main() -> None:
    data = logistic_data()
    priors = priors_for(data)
    values = priors._asdict() | {"kind": priors.kind + 1, "P": len(priors.kind)}
    values |= {"K": len(priors.largest), "F": data.shape[0], "T": data.shape[1], "G": data.groups}
    frequencies = (data.baseline[:, ::2] + 0.5) / 61
    likelihood = stats.binom.pmf(data.dosage[:, None, ::2], 2, frequencies).prod(axis=2)
    values |= {"likelihood": likelihood, "one": np.ones(len(likelihood))}
    values |= {"M": len(likelihood), "S": len(data.strata)}
    values |= {"of": data.stratum_of + 1, "at": data.strata + 1, "week": data.weeks}
    start = {"tau": np.full((2, len(priors.largest)), 4), "first": np.full(len(data.strata), 0.5)}
    start["R"] = np.full((len(data.strata), data.groups), 1 / data.groups)
    watched = ["mu", "lnsd", "lnweight", "R[1:3,1]"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "model").write_text(f"model {{{MODEL}}}")
        (folder / "data").write_text(dump(values))
        seed = '".RNG.name" <- "base::Mersenne-Twister"\n".RNG.seed" <- 1\n'
        (folder / "start").write_text(dump(start) + seed)
        script = ['model in "model"', 'data in "data"', "compile", 'parameters in "start"']
        script += ["initialize", "update 1000", *(f"monitor {each}" for each in watched)]
        (folder / "script").write_text("\n".join([*script, "update 20000", "coda *", "exit\n"]))
        subprocess.run(["jags", "script"], cwd=folder, check=True)
        draws = np.loadtxt(folder / "CODAchain1.txt")[:, 1]
        for line in (folder / "CODAindex.txt").read_text().splitlines():
            node, first, last = line.split()
            own = draws[int(first) - 1 : int(last)]
            error = own.reshape(20, -1).mean(axis=1).std(ddof=1) / 20**0.5
            print(f"{node:10} mean {own.mean():7.3f}  SD {own.std():.3f}  error {error:.3f}")


if __name__ == "__main__":
    main()
