"""What a release stores for later ones to open, and what is then asked of each object, `it`."""

from collections.abc import Callable, Iterator
from typing import Any

import variate
from variate import _families, _native

Case = tuple[str, list[str]]

NORMAL, EVENTS = "'normal(mean=0, sd=1)'", "'arrivals(times=[0, 8, 24], rates=[1, 10])'"
DRAWS = ["it.outputs(2)", "it.uniform(2)", f"it.sample({NORMAL}, 2)"]
STREAM = [
    "[it.seed, it.position]",
    f"it.sample({NORMAL}, 2, method='polar')",
    f"it.sample({EVENTS}, 2)",
    "it.sample('arrivals(rate=2)', 2)",
    *DRAWS,
    "it.substream('child').uniform(2)",
    "it.reset()",
    *DRAWS,
    "it.sample('arrivals(rate=2)', 2)",
    "variate.Stream.restore(it.checkpoint()).substream(1).uniform(2)",
    "(again := pickle.loads(pickle.dumps(it)), again.reset(), again.uniform(2))[2]",
    "(it.seek(1000), it.uniform(2))[1]",
]
# 0.1.0 read the names from "2024-01-15" on as arithmetic; its streams keep the substream they had.
SUBSTREAMS = [None, 7, "arrivals", "dépôt 1", "12", "1e3", "0xff", "2^63-1"]
SUBSTREAMS += ["2024-01-15", "3-1", "1_11", "2*3", "(4)", "6/2", " 5 ", "007", "1.0", "+8"]
GAMMAS = "variate.Stream(1).sample('gamma(shape=2, scale=3)', 60)"
COUNTS = "variate.Stream(1).sample('poisson(mean=4)', 60)"
TEST = "variate.test(variate.Stream(1).uniform(200))"
FIT = f"variate.fit({GAMMAS}, ['gamma', 'normal', 'poisson'], bootstrap=99)"
RESULTS = [
    TEST,
    f"{TEST}.results[0]",
    "variate.test(bytes(range(100)) * 8)",
    "variate.test(bytes(range(250)), 'nist', only='frequency', sequence_bits=1000)",
    f"variate.check({GAMMAS}, 'exponential(mean=6)')",
    FIT,
    f"{FIT}.fits[0]",
    f"variate.fit({COUNTS}, 'poisson', bootstrap=0)",
    "variate.analyze('lcg(a=22, c=4, m=63)')",
    "variate.analyze('randu').spectral[1]",
    f"variate.plot('histogram', {GAMMAS})",
    f"variate.fit(np.ceil({GAMMAS}), 'weibull', censored=np.arange(60) < 9, bootstrap=0)",
    "variate.fit_arrivals(variate.Stream(1).sample('arrivals(rate=0.05)', 200), bin='6h')",
    f"variate.summary({GAMMAS})",
    "variate.Stream(19, generator='lcg(a=22, c=4, m=63)').trace_generator(4)",
    f"variate.Stream(1).trace({NORMAL}, 2, method='polar')",
]
DISTRIBUTIONS = [
    "5 + 2 * variate.Exponential(rate=3) - variate.Uniform(min=0, max=1) / 4",
    "variate.Mixture((0.1, variate.Constant(value=0)), (0.9, variate.Poisson(mean=4)))",
    "variate.Truncated(variate.Normal(mean=0, sd=1), min=1)",
    "variate.Sum(variate.Gamma(mean=2, sd=1), variate.LogNormal(mean=10, sd=4))",
    "variate.Density('x^2', min=0, max=1)",
    "variate.Empirical(values=np.arange(300) ** 0.5, kind='kernel')",
    "variate.LogNormal(p10=10, p90=50)",
    "variate.Pert(p10=2, mode=3, p90=7) * variate.Bernoulli(p=0.8)",
    "variate.Poisson(mean=variate.Gamma(shape=2, scale=3))",
    "variate.Discrete(values=['walk-in', 'ambulance'], weights=[3, 1])",
    "variate.Gamma(shape=[0.5, 2, 9], scale=2) + [1, 2, 3]",
    "variate.Truncated(variate.Normal(mean=[0, 1, 2], sd=1), min=1)",
]
WAYS_TO_DRAW = [
    "it.sample(variate.Binomial(n=[5, 80, 10**6], p=0.3))",
    "it.sample(variate.Poisson(mean=[0.5, 30, 1e6]), method='inversion')",
    "it.sample(variate.Beta(alpha=[[0.5], [4]], beta=[0.5, 3]))",
    f"it.sample({NORMAL}, keys=[7, -1, 2**62])",
    "it.sample('dirichlet(alpha=[1, 2, 3])', keys=[7, 8])",
    f"it.sample({NORMAL}, 3, dtype=np.float32)",
    "it.permutation(9)",
    "it.choose(range(9), 4, weights=range(1, 10))",
    "it.choose(range(9), 4, replace=True)",
    "it.choose(range(9), 4, weights=range(1, 10), replace=True)",
    "variate.Stream([1, 2, 3]).uniform(2)",
    "variate.Stream(2**80).uniform(2)",
    "variate.Stream(np.random.SeedSequence(5).spawn(2)[1]).uniform(2)",
    "variate.BitGenerator(seed=5).spawn(2)[1].random_raw(2)",
]
DESIGNS = ["random", "antithetic", "lhs", "sobol"]
# Each way in which a line takes its random numbers.
MODEL = """
rate = gamma(shape=20, scale=1.5)
count = poisson(mean=rate)
loss = compound(count=count, each=gamma(shape=0.5, scale=20))
price = pert(min=8, mode=10, max=15)
cost = lognormal(p10=3, p90=7)
staff = binomial(n=5, p=0.7)
correlate(price, cost, staff, rank=0.6)
east = normal(mean=0, sd=1)
west = exponential(mean=2)
correlate(east, west, rank=-0.3, df=4)
total = loss + staff * (price - cost) + bernoulli(p=0.5) * uniform(min=east, max=9)
"""
# The pickle holds the column, so the file is needed only to write the record.
WITH_DATA = 'more = 1 \n wait = more + empirical(file="docs/data/pumps.csv", column="hours")'


def cases(evaluate: Callable[[str], Any]) -> Iterator[Case]:
    streams = [f"variate.Stream(42, 3, {substream!r})" for substream in SUBSTREAMS]
    streams.append("variate.Stream(42).substream('2024-01-15').substream('3-1')")
    yield from ((f"used({stream})", STREAM) for stream in streams)
    spaced = "variate.Stream((1, 2, 3, 4, 5, 6), 2, '4-1', generator='mrg32k3a')"
    yield f"used({spaced})", [step for step in STREAM if "substream" not in step]
    for spec in variate.generators():
        if not spec.startswith(("entropy", "table")):
            yield (
                f"variate.Stream(13, generator={spec!r}, position=3)",
                [*DRAWS, "it.reset()", *DRAWS],
            )
    for stream in ("variate.Stream(7, 1, '3-1')", "variate.Stream(7, generator='mt19937')"):
        yield f"variate.BitGenerator({stream})", ["it.random_raw(3)", "it.stream.uniform(2)"]
        yield f"np.random.Generator(variate.BitGenerator({stream}))", ["it.random(3)"]
    yield "variate.Stream(5, 1, 'ways')", WAYS_TO_DRAW
    for bound in (
        f"{NORMAL}, method='polar'",
        EVENTS,
        "'gamma(shape=2, scale=1)', antithetic=True",
    ):
        yield f"(each := variate.Stream(7).bind({bound}), each())[0]", ["it()", "it.sample(size=3)"]
    yield from _models()
    draws = ["type(it).__name__", "it.kind", "variate.Stream(1).sample(it, 3)"]
    yield from ((each, [*draws, f"it == ({each})"]) for each in DISTRIBUTIONS)
    for name, family in zip(_families.__all__, _native.families(), strict=True):
        example = family[3]
        arguments = example[example.index("(") :]
        is_python = arguments.count("(") == 1 and '"' not in arguments
        built = [f"it == variate.{name}{arguments}"] * is_python
        yield f"variate.parse({example!r})", [*draws, f"it == variate.parse({example!r})", *built]
    for result in RESULTS:
        it = evaluate(result)
        names = [name for name in dir(it) if name[0] != "_" and not callable(getattr(it, name))]
        steps = ["type(it).__name__", "opens_whole(it)", *(f"it.{name}" for name in names)]
        yield result, steps + ["it.to_dict()", "repr(it)"] * hasattr(it, "to_dict")


def _models() -> Iterator[Case]:
    model, rows = f"variate.Model({MODEL!r})", "[it[name][::333] for name in it]"
    for design in DESIGNS:
        run = f"{model}.simulate(1000, seed=1, stream=2, design={design!r}, versus='rate = 25')"
        points = f"variate.design({design!r}, 1000, 40, seed=1, stream=2)[::333, ::13]"
        yield run, ["opens_whole(it)", "it.to_dict()", "it.differences['total'].mean", rows, points]
    with_data = f"variate.Model({WITH_DATA!r}).replace('more = 2')"
    yield with_data, ["it.names", "it.simulate(100, seed=1)['wait'][:3]"]
