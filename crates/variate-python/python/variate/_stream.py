"""Streams of random numbers."""

import json
from collections.abc import Sequence
from typing import Any, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from variate import _arrays, _native, _stored

T = TypeVar("T")
Seed = int | Sequence[int]


def generators() -> dict[str, str]:
    """The summary of each generator that `Stream(generator=...)` takes, by a typical spec."""
    return {example: summary for _, summary, example in _native.generators()}


def _substream_number(substream: int | str) -> int:
    if isinstance(substream, str):
        return _native.substream_number(substream)
    return _arrays.count("substream", substream)


class Stream(_native.Engine):
    """A sequence of random numbers, the same as Rust and the command give at the same address.

    Use a `stream` for each replication, and a `substream`, by number or name, for each source of
    randomness. Without a `seed`, one is drawn and kept in `.seed`. `generator` is any spec of
    `generators()`. A stream pickles, and then continues exactly.

    >>> import variate
    >>> arrivals = Stream(seed=42, stream=3, substream="arrivals")
    >>> gaps = arrivals.sample(variate.Exponential(mean=20), size=100)
    >>> arrivals.seek(57)
    >>> bool(arrivals.sample(variate.Exponential(mean=20)) == gaps[57])
    True
    """

    __slots__ = ("_generator", "_seed", "_stream", "_substream")
    _generator: str
    _seed: int | tuple[int, ...]
    _stream: int | None
    _substream: int | str | None

    def __init__(
        self,
        seed: Seed | None = None,
        stream: int | None = None,
        substream: int | str | None = None,
        *,
        generator: str = "default",
        position: int = 0,
    ) -> None:
        if not isinstance(generator, str):
            raise TypeError(f"generator must be a spec such as 'mt19937', not {generator!r}")
        if seed is None:
            drawn = [int(word) for word in _native.draw_seed(generator).split(",")]
            seed = drawn if len(drawn) > 1 else drawn[0]
        if isinstance(seed, (list, tuple)):
            self._seed = tuple(_arrays.integer("seed", word) for word in seed)
        else:
            self._seed = _arrays.integer("seed", seed)
        self._stream = _arrays.optional_count("stream", stream)
        named = isinstance(substream, str)
        self._substream = substream if named else _arrays.optional_count("substream", substream)
        self._generator = generator
        self.seek(position)

    @property
    def seed(self) -> int | tuple[int, ...]:
        """The seed that was given or drawn."""
        return self._seed

    @property
    def position(self) -> int | None:
        """How many words lie before the next one; only the default generator counts them."""
        return self._position()

    def substream(self, substream: int | str) -> "Stream":
        """Opens a substream at its start, whatever this stream's position."""
        if self._substream is not None:
            nested = self._substream_number(_substream_number(substream))
            if nested is None:
                raise ValueError("only the default generator has substreams of substreams")
            substream = nested
        return Stream(self._seed, self._stream, substream, generator=self._generator)

    def reset(self) -> None:
        """Goes back to the start, and so do event times."""
        words = self._seed if isinstance(self._seed, tuple) else (self._seed,)
        number = None if self._substream is None else _substream_number(self._substream)
        seed = ",".join(hex(word) if abs(word) > 2**256 else str(word) for word in words)
        self._generator = self._open(self._generator, seed, self._stream, number)

    def seek(self, position: int) -> None:
        """Moves to where the `fast` method would be after `position` values."""
        if _arrays.integer("position", position) < 0:
            raise ValueError(f"position = {position} is not allowed: it must be at least 0")
        self.reset()
        if position:
            self.skip(position)

    def skip(self, count: int, *, uniforms: bool = False) -> None:
        """Passes over `count` values of the `fast` method, or with `uniforms` of inversion."""
        self._skip(hex(_arrays.integer("count", count)), uniforms)

    @overload
    def uniform(self, size: None = None) -> float: ...
    @overload
    def uniform(self, size: int | tuple[int, ...]) -> NDArray[np.float64]: ...
    def uniform(self, size: int | tuple[int, ...] | None = None) -> float | NDArray[np.float64]:
        """The generator's own U(0,1) values, as `variate generate` writes them."""
        if size is None:
            return self._uniform()
        out = np.empty(_arrays.shape_of(size))
        self._fill_uniforms(out.reshape(-1))
        return out

    def outputs(self, count: int) -> list[int]:
        """The generator's own integers, as `variate generate --format int` writes them."""
        return [self._output() for _ in range(_arrays.count("count", count))]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        """A new list of the items in random order."""
        pool = list(items)
        order = np.arange(len(pool), dtype=np.int64)
        self._shuffle(order)
        return [pool[index] for index in order.tolist()]

    def choose(self, items: Sequence[T], count: int) -> list[T]:
        """`count` of the items, without replacement and in random order."""
        pool = items if isinstance(items, Sequence) else list(items)
        try:
            population = len(pool)
        except OverflowError:
            raise ValueError("there may be at most 2^63-1 items to choose from") from None
        return [pool[index] for index in self._choose(population, _arrays.count("count", count))]

    def checkpoint(self) -> str:
        """Versioned JSON from which `Stream.restore` continues exactly."""
        return json.dumps({"version": _stored.VERSION, **self._fields()})

    @staticmethod
    def restore(checkpoint: str) -> "Stream":
        """The stream as it was when `checkpoint()` was called."""
        try:
            fields = json.loads(checkpoint)
            stream: Stream = _stored.load_stream(fields["version"], fields)
        except (KeyError, TypeError, json.JSONDecodeError) as error:
            raise ValueError(f"this is not the checkpoint of a Stream: {error!r}") from None
        return stream

    def _fields(self) -> dict[str, Any]:
        state, spare_normal, clocks = self._save()
        return {
            "generator": self._generator,
            "seed": self._seed,
            "stream": self._stream,
            "substream": self._substream,
            "state": state,
            "spare_normal": spare_normal,
            "clocks": clocks,
        }

    def _load(self, fields: dict[str, Any]) -> None:
        self._restore((fields["state"], fields["spare_normal"], fields["clocks"]))
        self._seed = tuple(fields["seed"]) if isinstance(fields["seed"], list) else fields["seed"]
        self._generator, self._stream = fields["generator"], fields["stream"]
        self._substream = fields["substream"]

    def __reduce__(self) -> tuple[Any, ...]:
        return _stored.load_stream, (_stored.VERSION, self._fields())

    def __repr__(self) -> str:
        given: dict[str, Any] = {"seed": self._seed, "stream": self._stream}
        given |= {"substream": self._substream, "position": self.position or None}
        given["generator"] = None if self._generator == "default" else self._generator
        given = {name: value for name, value in given.items() if value is not None}
        if self._generator != "entropy" and Stream(**given)._save() != self._save():
            return f"variate.Stream.restore({self.checkpoint()!r})"
        return f"variate.Stream({', '.join(f'{name}={value!r}' for name, value in given.items())})"
