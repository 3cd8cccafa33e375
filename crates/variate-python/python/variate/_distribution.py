"""Distributions, and the specs behind them."""

import numbers
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from variate import _arrays, _native, _stored

MAX_SPEC_BYTES = 1 << 20
CLASSES: dict[str, type["Distribution"]] = {}
Reals = NDArray[np.float64]


def render(value: Any) -> str:
    """A Python value as a piece of a spec."""
    if isinstance(value, Distribution):
        return f"({value._spec(True)})"
    if isinstance(value, (str, os.PathLike)):
        return '"' + os.fsdecode(value).replace('"', '""') + '"'
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return hex(int(value)) if abs(int(value)) >= 2**64 else str(int(value))
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return repr(float(value))
    if hasattr(value, "__array__") and np.ndim(value) == 1 and np.asarray(value).dtype.kind == "f":
        return _native.list_of_numbers(_arrays.reals("a list", value))
    if hasattr(value, "__array__") and not isinstance(value, np.generic):
        return render(np.asarray(value).tolist())
    if isinstance(value, Iterable) and not isinstance(value, (Mapping, bytes, set, frozenset)):
        return f"[{', '.join(map(render, value))}]"
    raise TypeError(f"a parameter must be a number, text, a list or a distribution, not {value!r}")


def _class_of(spec: str) -> type["Distribution"]:
    """The family's class if the spec is one call, and the base class if it is arithmetic."""
    call = re.fullmatch(r"\s*([\w-]+)\s*\((.*)\)\s*", re.sub(r'"[^"]*"', "", spec), re.DOTALL)
    depth = 0
    for bracket in re.findall(r"[()]", call[2] if call else ")"):
        depth += 1 if bracket == "(" else -1
        if depth < 0:
            return Distribution
    return CLASSES.get(re.sub("[-_]", "", call[1].lower()) if call else "", Distribution)


def from_spec(spec: str) -> "Distribution":
    return _native.Model.__new__(_class_of(spec), spec)


def parse(spec: str) -> "Distribution":
    """Reads a spec, as the `variate` command does.

    >>> parse("5 + 2 * exponential(mean=1)").mean
    7.0
    """
    if not isinstance(spec, str):
        raise TypeError(f"expected a distribution or its spec as a str, not {type(spec).__name__}")
    if len(spec) > MAX_SPEC_BYTES:
        raise ValueError(f"the spec is {len(spec)} long, and the limit is {MAX_SPEC_BYTES} bytes")
    return from_spec(spec)


def as_distribution(value: "Distribution | str") -> "Distribution":
    return value if isinstance(value, Distribution) else parse(value)


class _Function:
    """A method that maps a number to a number, and an array to an array of its shape."""

    def __init__(self, doc: str) -> None:
        self.__doc__ = doc

    def __set_name__(self, owner: type, name: str) -> None:
        def method(distribution: "Distribution", x: ArrayLike) -> float | Reals:
            values = _arrays.reals("the argument", x)
            if name.endswith("quantile") and (bad := values[(values < 0) | (values > 1)]).size:
                raise ValueError(f"a probability must be from 0 to 1, not {bad[0]}")
            distribution._evaluate(name, values.reshape(-1))
            return values if values.ndim else float(values)

        method.__name__, method.__doc__ = name, self.__doc__
        setattr(owner, name, method)

    # For type checkers: by the time anyone calls it, the method above has taken its place.
    @overload
    def __call__(self, x: float) -> float: ...
    @overload
    def __call__(self, x: ArrayLike) -> Reals: ...
    def __call__(self, x: ArrayLike) -> float | Reals:
        raise TypeError("this is a method of a distribution")


class Distribution(_native.Model):
    """A distribution of numbers or vectors, or an arrival process. `Stream.sample` draws from it.

    Make one with `parse` or a family's class. It is immutable, `str` gives its spec, and `+`, `-`,
    `*` and `/` shift it, scale it and add independent ones.
    """

    __slots__ = ()

    density = _Function("The density at x, or the probability of x if discrete.")
    log_density = _Function("The logarithm of the density, finite where that underflows.")
    cdf = _Function("P(X <= x).")
    sf = _Function("P(X > x), precise where 1 - cdf(x) is not.")
    quantile = _Function("The smallest value whose CDF reaches the probability x.")
    upper_quantile = _Function("The smallest value whose upper tail is at most the probability x.")
    rate = _Function("The rate of an arrival process at time x.")
    expected_count = _Function("How many events an arrival process expects up to time x.")

    @property
    def spec(self) -> str:
        """The spec, which `parse` and the command read back to the same values."""
        return self._spec(False)

    @property
    def kind(self) -> str:
        """'continuous', 'discrete', 'mixed', 'multivariate' or 'arrivals'."""
        return str(self._facts()["kind"])

    @property
    def methods(self) -> tuple[str, ...]:
        """The methods that `Stream.sample` can use on it."""
        return tuple(self._facts()["methods"])

    @property
    def support(self) -> tuple[float, float]:
        """The least and the greatest value; the whole line for vectors and event times."""
        low, high = self._facts().get("support", (-np.inf, np.inf))
        return low, high

    @property
    def mean(self) -> Any:
        """A float, NaN if undefined; an array for vectors."""
        means = self._moments()[0]
        return np.array(means) if self.kind == "multivariate" else means[0]

    @property
    def variance(self) -> Any:
        """A float, NaN if undefined; an array for vectors."""
        return np.diag(self.covariance) if self.kind == "multivariate" else self._moments()[1][0][0]

    @property
    def covariance(self) -> Reals:
        """The covariance matrix."""
        return np.array(self._moments()[1])

    def __str__(self) -> str:
        return self.spec

    def __repr__(self) -> str:
        spec = self.spec
        plain = re.fullmatch(r"\w+(\((?:\w+=[-+\d.e,\[\] ]+)+\))", spec)
        if plain and type(self) is not Distribution:
            return f"variate.{type(self).__name__}{plain[1]}"
        return f"variate.parse({spec!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Distribution) and self._spec(True) == other._spec(True)

    def __hash__(self) -> int:
        return hash(self._spec(True))

    def __reduce__(self) -> tuple[Any, ...]:
        return _stored.load_distribution, (_stored.VERSION, self._spec(True))

    # Makes a NumPy scalar on the left defer to the operators below.
    __array_ufunc__ = None

    def __neg__(self) -> "Distribution":
        return from_spec(f"-{render(self)}")

    def __add__(self, other: "float | Distribution") -> "Distribution":
        return _arithmetic(self, "+", other)

    def __radd__(self, other: float) -> "Distribution":
        return _arithmetic(other, "+", self)

    def __sub__(self, other: "float | Distribution") -> "Distribution":
        return _arithmetic(self, "-", other)

    def __rsub__(self, other: float) -> "Distribution":
        return _arithmetic(other, "-", self)

    def __mul__(self, factor: float) -> "Distribution":
        return _arithmetic(factor, "*", self)

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "Distribution":
        return _arithmetic(self, "/", divisor)


def _arithmetic(left: Any, operator: str, right: Any) -> Distribution:
    for operand in (left, right):
        if not isinstance(operand, (Distribution, numbers.Real)):
            raise TypeError(f"{operator} takes numbers and distributions, not {operand!r}")
    return from_spec(f"{render(left)} {operator} {render(right)}")
