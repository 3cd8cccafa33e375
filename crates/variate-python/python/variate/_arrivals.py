"""Rates of arrivals from timestamps, and models written for other tools."""

import datetime
import os
from typing import Any, Literal, get_args

import numpy as np

from variate import _data, _format, _native
from variate._arrays import count, real
from variate._distribution import Distribution, as_distribution, from_spec
from variate._judge import _subject
from variate._results import Report, Statistic, StoredReport, _inline, _Judgement, _picked, _table

Tool = Literal["scipy", "r", "arena", "simio", "anylogic"]


class ArrivalFit(_Judgement):
    """What `fit_arrivals` finds: `rates[i]` holds from `times[i]` to `times[i + 1]`, in `unit`.

    `verdict` says whether the `n` timestamps suit a Poisson process, by the tests in `results`.
    `summary` says so in words, and `warnings` are reasons for doubt.
    """

    def __init__(
        self, report: Report, subject: str, plots: list[str], exports: dict[str, str]
    ) -> None:
        super().__init__(report, subject, np.empty(0))
        self._arguments = subject, plots, exports
        self._plots, self._exports = plots, exports
        found = self.to_dict()
        self.n: int = found["n"]
        self.unit: str = found["unit"]
        self.verdict: str = found["verdict"]
        self.results = [Statistic(**_picked(Statistic, row)) for row in found["results"]]
        self.times = np.array([0.0, *(row["end"] for row in found["bins"])])
        self.rates = np.array([row["rate"] for row in found["bins"]])

    def __reduce__(self) -> tuple[Any, ...]:
        version, _, report, arguments = super().__reduce__()[1]
        return load_arrival_fit, (version, report, arguments)

    @property
    def recommended(self) -> Distribution:
        """The process, with time 0 at midnight; Monday's, for a week."""
        return from_spec(self.to_dict()["recommended"])

    def export(self, tool: Tool) -> str:
        """Code for SciPy and R, and a table of rates for the other tools."""
        if tool.lower() not in self._exports:
            raise ValueError(f"unknown tool {tool!r}; the choices are {', '.join(self._exports)}")
        return self._exports[tool.lower()]

    def _repr_html_(self) -> str:
        tests = _table(self.results, ["test", "statistic", "p_value", "verdict", "explanation"])
        return self._opening() + tests + _inline(self._plots)


@_format.loader
def load_arrival_fit(version: int, report: list[Any], arguments: tuple[Any, ...]) -> ArrivalFit:
    _format.require_known(version)
    return ArrivalFit(StoredReport(*report), *arguments)


def fit_arrivals(
    times: _data.Source,
    column: str | int | None = None,
    *,
    period: Literal["day", "week"] = "day",
    bin: str | datetime.timedelta | np.timedelta64 | None = None,
    unit: str = "minutes",
    alpha: float = 0.05,
    seed: int = 1,
    **options: Any,
) -> ArrivalFit:
    """Fits a rate by time of day or week, and tests whether a Poisson process has it.

    `times` are timestamps in any order, numbers of `unit` since a Monday's midnight, or a file with
    the options of `read_column`. `bin` is a width such as '15m'; an hour by default.

    >>> day = np.arange("2024-03-01T09", "2024-03-01T17", 120, dtype="datetime64[s]")
    >>> float(variate.fit_arrivals(day, unit="hours").rates[9])
    30.0
    """
    if bin is not None and not isinstance(bin, str):
        if not isinstance(bin, (datetime.timedelta, np.timedelta64)):
            raise TypeError(f"bin must be a time with its unit, such as '15m', not {bin!r}")
        bin = f"{np.timedelta64(bin) / np.timedelta64(1, 's')}s"
    request, tools = _data.request(times, column, {**options, "unit": unit}), get_args(Tool)
    alpha, seed = real("alpha", alpha), count("seed", seed)
    report, plots, exports = _native.fit_arrivals(request, period, bin, alpha, seed, list(tools))
    subject = os.fsdecode(times) if isinstance(times, (str, os.PathLike)) else _subject(times)
    return ArrivalFit(report, subject, plots, dict(zip(tools, exports, strict=True)))


def export(distribution: Distribution | str, tool: Tool) -> str:
    """Writes a distribution in another tool's own parameters, or says that it cannot express it.

    >>> variate.export("2 + gamma(shape=3, scale=1.5)", "arena")
    '2 + GAMM(1.5, 3)'
    """
    return _native.export(as_distribution(distribution)._spec(True), tool)
