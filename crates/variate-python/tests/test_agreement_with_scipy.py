"""Draws under every method follow SciPy's CDF.

Each sample gets a chi-square test in 200 cells at a false-alarm rate of 1e-7. Set
VARIATE_DRAWS=1e7 for the long check.
"""

import os

import numpy as np
import pytest
from scipy import stats

import variate

DRAWS = int(float(os.environ.get("VARIATE_DRAWS", "2e5")))
ALPHA = 1e-7
PEERS = {
    "uniform(min=-2, max=5)": stats.uniform(-2, 7),
    "triangular(min=1, mode=2, max=5)": stats.triang(0.25, 1, 4),
    "pert(min=1, mode=2, max=5)": stats.beta(2, 4, 1, 4),
    "normal(mean=3, sd=2)": stats.norm(3, 2),
    "lognormal(mu=1, sigma=0.5)": stats.lognorm(0.5, scale=np.e),
    "exponential(rate=4)": stats.expon(scale=0.25),
    "erlang(k=3, mean=6)": stats.erlang(3, scale=2),
    "gamma(shape=2.5, scale=2)": stats.gamma(2.5, scale=2),
    "gamma(shape=0.5, rate=2)": stats.gamma(0.5, scale=0.5),
    "beta(alpha=4, beta=3, min=1, max=3)": stats.beta(4, 3, 1, 2),
    "beta(alpha=0.5, beta=0.7)": stats.beta(0.5, 0.7),
    "weibull(shape=1.5, scale=2)": stats.weibull_min(1.5, scale=2),
    "chi_squared(df=5)": stats.chi2(5),
    "student_t(df=3)": stats.t(3),
    "f(df1=4, df2=9)": stats.f(4, 9),
    "pareto(shape=2.5, scale=3)": stats.pareto(2.5, scale=3),
    "loglogistic(shape=3, scale=2)": stats.fisk(3, scale=2),
    "inverse_gaussian(mean=2, shape=5)": stats.invgauss(0.4, scale=5),
    "logistic(location=1, scale=2)": stats.logistic(1, 2),
    "gumbel(location=1, scale=2)": stats.gumbel_r(1, 2),
    "laplace(location=1, scale=2)": stats.laplace(1, 2),
    "cauchy(location=1, scale=2)": stats.cauchy(1, 2),
    "integers(min=-3, max=9)": stats.randint(-3, 10),
    "bernoulli(p=0.3)": stats.bernoulli(0.3),
    "binomial(n=100, p=0.3)": stats.binom(100, 0.3),
    "poisson(mean=4)": stats.poisson(4),
    "poisson(mean=150)": stats.poisson(150),
    "geometric(p=0.3)": stats.geom(0.3, loc=-1),
    "negative_binomial(r=3, p=0.2)": stats.nbinom(3, 0.2),
    "hypergeometric(population=100, successes=50, draws=49)": stats.hypergeom(100, 50, 49),
    "zipf(n=100, s=1.2)": stats.zipfian(1.2, 100),
    "discrete(values=[1,2,3], weights=[2,5,3])": stats.rv_discrete(
        values=([1, 2, 3], [0.2, 0.5, 0.3])
    ),
    "histogram(edges=[0,1,1001], counts=[1,1])": stats.rv_histogram(
        ([1, 1], [0, 1, 1001]), density=False
    ),
    'density("60*x^3*(1-x)^2", min=0, max=1)': stats.beta(4, 3),
    "truncated(normal(mean=0, sd=1), min=10, max=11)": stats.truncnorm(10, 11),
    "truncated(normal(mean=0, sd=1), max=1)": stats.truncnorm(-np.inf, 1),
    "5 + 2 * exponential(mean=1)": stats.expon(5, 2),
    "sum(exponential(mean=2), normal(mean=0, sd=1))": stats.exponnorm(2),
    "mixture(1: exponential(mean=1), 1: -exponential(mean=1))": stats.laplace(),
}


def p_value(values, peer):
    cuts = np.unique(peer.ppf(np.arange(1, 200) / 200))
    cuts = cuts[peer.sf(cuts) > 1e-9]
    seen = np.bincount(np.searchsorted(cuts, values), minlength=len(cuts) + 1)
    return stats.chisquare(seen, len(values) * np.diff(peer.cdf(cuts), prepend=0, append=1)).pvalue


@pytest.mark.parametrize("spec", PEERS)
def test_every_method_follows_scipys_cdf(spec):
    model = variate.parse(spec)
    for method in model.methods:
        values = variate.Stream(1, substream=spec).sample(model, DRAWS, method=method)
        assert p_value(values, PEERS[spec]) > ALPHA, method


def test_a_wrong_sampler_is_rejected():
    values = variate.Stream(1).sample(variate.Gamma(shape=2.55, scale=1.96), DRAWS)
    assert p_value(0.98 * values, PEERS["gamma(shape=2.5, scale=2)"]) < ALPHA
