"""The command's flags, names, JSON fields and seeded output, as a script sees them."""

import hashlib
import json
import re
import shlex
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from listing import Fact

TIMES = "docs/data/service-times.csv"
CALLS, PUMPS = "docs/data/calls.csv", "docs/data/pumps.csv"
AT = "--at 7 --quantile 0.9"
# It has so many atoms that its CDF is approximate, and states its error.
INTRICATE_SUM = "+".join(f"sqrt({k})*bernoulli(p=0.5)" for k in range(2, 32))
# Between them these reach every JSON field, and the aliases that no help shows. Only ever add.
WITH_JSON = [
    "describe 'gamma(shape=2.5, scale=1)' --at 1 --quantile 0.9",
    "describe 'poisson(mean=4)' --at 1 --quantile 0.9",
    "describe 'multinormal(mean=[0, 0], covariance=[[1, 0.5], [0.5, 1]])'",
    "describe 'arrivals(times=[0, 8, 24], rates=[1, 10])' --at 12",
    "analyze randu",
    "analyze 'lcg(a=22, c=4, m=63)'",
    "analyze xorshift64",
    "test randu --seed 1 --battery classic -n 100 --lag 1 --dimension 3",
    "test randu --seed 1 --max-size 1MB",
    "test default --seed 1 --only frequency --sequences 60 --length 1000",
    "test --every-generator --battery classic --only chi_square -n 1000",
    f"check {TIMES} --column service --against 'exponential(mean=1)'",
    f"fit {TIMES} --column service --bootstrap 99 --family gamma,normal,poisson",
    f"describe 'compound(count=poisson(mean=3), each=pert(min=1, mode=2, max=5))' {AT}",
    f"describe '{INTRICATE_SUM}' {AT}",
    """describe 'discrete(values=["bus", "car"], weights=[3, 1])'""",
    "sample 'gamma(shape=2.5, scale=1)' --seed 1 --method accept-reject --trace",
    "sample 'poisson(mean=2)' --uniforms .86,.11,.23 --trace",
    "test randu --seed 1 --only ks,chi2 -n 50 --steps",
    f"check {TIMES} --column service --against 'exponential(mean=4)' --steps",
    f"fit {PUMPS} --censored status=running --family weibull --bootstrap 99",
    f"fit {CALLS} --column talk --by queue --family gamma --bootstrap 99",
    f"fit {CALLS} --arrivals",
    f"summary {CALLS} --gaps",
    "simulate examples/bakery.model --seed 1 --precision 5% --versus baked=50",
]
# Their bytes are promised, so they pin the defaults and the formats. Only ever add.
WITH_VALUES = [
    "sample 'normal(mean=0, sd=1)' --seed 1",
    "sample 'gamma(shape=2, scale=1)' --seed 1 --stream 2 --substream demand --skip 5 --antithetic",
    *(
        f"sample '{spec}' --seed 1 -n 50000 --format {form}"
        for spec in ("poisson(mean=4)", "arrivals(rate=2)")
        + ("multinormal(mean=[0, 0], covariance=[[1, 0.5], [0.5, 1]])",)
        for form in ("text", "csv", "f64", "npy")
    ),
    *(f"generate --seed 1 --substream {number}" for number in ("12", "1e3", "0xff", "2^63-1")),
    *(
        f"generate {generator} --seed 1 -n 10000 --skip 3 --format {form}"
        for generator in ("default", "randu", "python")
        for form in ("uniform", "int", "raw")
    ),
    *(f"generate randu --seed 1 -n 1000 --format {form}" for form in ("csv", "npy")),
    *(
        f"sample '{spec}' --seed 1 -n 1000 --format csv"
        for spec in (
            'discrete(values=["bus", "car"], weights=[3, 1])',
            "multinomial(n=9, p=[0.4, 0.6])",
        )
    ),
]
# The keys of these objects are names: of a family's parameters, of groups, or of quantities.
KEYED_BY_DATA = (
    "parameters",
    "standard_errors",
    "groups",
    "quantities",
    "versus",
    "differences",
    "sensitivity",
    "sensitivity.*",
)
JSON_TYPES = {dict: "object", list: "list", str: "string", bool: "boolean"}


def facts(root: Path, binary: Path) -> Iterator[Fact]:
    def run(line: str) -> bytes:
        """The output; nothing if the line is refused, so that its facts go missing."""
        done = subprocess.run([binary, *shlex.split(line)], cwd=root, capture_output=True)
        return done.stdout if done.returncode in (0, 1) else b""

    overview = run("--help").decode()
    yield from _flags("variate", overview)
    for command in re.findall(r"^  (\w+)", overview.split("Commands:")[1].split("\n\n")[0], re.M):
        if command != "help":
            yield from _flags(f"variate {command}", run(f"{command} -h").decode())
    for topic in ("distributions", "generators", "tests"):
        yield from _names(topic, run(f"list {topic}").decode())
    for line in WITH_JSON:
        for fact in _fields("", json.loads(run(f"{line} --json") or "null")):
            yield f"variate {line} --json", fact
    for line in WITH_VALUES:
        yield f"variate {line}", f"writes {hashlib.sha256(run(line)).hexdigest()[:16]}"


def _flags(command: str, help_text: str) -> Iterator[Fact]:
    usage = re.findall(r"^Usage: (.*)", help_text, re.M)[0]
    yield command, "exists"
    yield from ((command, f"demands {flag}") for flag in re.findall(r" (--[\w-]+)", usage))
    for place, bracket in enumerate(
        re.findall(r" ([<\[])", re.sub(r" (--\S+ <\S+|\[OPTIONS])", "", usage))
    ):
        yield command, f"takes argument {place + 1}"
        yield from [(command, f"demands argument {place + 1}")] * (bracket == "<")
    # An entry runs on over the lines that are indented further.
    for entry in re.findall(r"^(?:  -\w|      --|  [<\[]).*(?:\n {8,}.*)*", help_text, re.M):
        name = "has an argument that"
        if flag := re.match(r" +(?:(-\w), )?(--[\w-]+)( <)?", entry):
            name = f"has {flag[2]} that"
            yield command, f"has {flag[2]}{' VALUE' * bool(flag[3])}"
            yield from [(command, f"has {flag[1]} for {flag[2]}")] * bool(flag[1])
        for choices in re.findall(r"\[possible values: (.*?)]", " ".join(entry.split())):
            yield from ((command, f"{name} takes {choice}") for choice in choices.split(", "))


def _names(topic: str, text: str) -> Iterator[Fact]:
    for line in text.splitlines()[2:]:
        if not line.startswith(" "):
            yield f"variate list {topic}", f"has {line.split()[0]}"
        for parameter in re.findall(r"(\w+)=…", line):
            yield f"variate list {topic}", f"has {line.split('(')[0].strip()}({parameter}=)"


def _fields(path: str, value: Any) -> Iterator[str]:
    yield f"has {path or '.'}"
    if value is not None:
        yield f"has {path or '.'} as {JSON_TYPES.get(type(value), 'number')}"
    if isinstance(value, list):
        for element in value:
            yield from _fields(f"{path}[]", element)
    if isinstance(value, dict):
        for key, element in value.items():
            yield from _fields(f"{path}.{'*' if path.endswith(KEYED_BY_DATA) else key}", element)
