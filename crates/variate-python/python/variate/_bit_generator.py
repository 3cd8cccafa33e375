"""Our streams under NumPy's and SciPy's samplers."""

import hashlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from variate import _stored
from variate._stream import Stream


def _entropy(stream: Stream) -> int | None:
    """What NumPy spawns children from: a hash of where the stream stands."""
    if stream._generator == "entropy":
        return None
    return int.from_bytes(hashlib.sha256(stream._save()[0].encode()).digest(), "little")


class BitGenerator(np.random.BitGenerator):
    """Lets `numpy.random.Generator`, and so SciPy's `random_state=`, draw from a stream.

    Drawing moves the stream. How many words a NumPy variate takes is NumPy's affair. Children
    from `spawn`, which SciPy's `qmc` uses, run on the default engine with seeds from NumPy.

    >>> numpy_generator = np.random.Generator(BitGenerator(Stream(seed=1)))
    >>> numpy_generator.random() == Stream(seed=1).uniform()
    True
    """

    def __init__(self, seed: Stream | np.random.SeedSequence) -> None:
        if isinstance(seed, np.random.SeedSequence):
            stream = Stream(int(seed.generate_state(1, np.uint64)[0]))
        else:
            stream = seed
        if not isinstance(stream, Stream):
            raise TypeError(f"a bit generator needs a variate.Stream, not {stream!r}")
        if hasattr(self, "_stream"):
            raise TypeError("a bit generator keeps its stream for good")
        if stream._generator.startswith("table"):
            raise ValueError("NumPy cannot be told when a replayed table ends")
        super().__init__(_entropy(seed) if isinstance(seed, Stream) else seed)
        self._connect(stream)

    def _connect(self, stream: Stream) -> None:
        """Only before a Generator has seen this object."""
        # NumPy keeps a bare pointer into the stream, which this reference keeps valid.
        self._stream = stream
        stream._drive(self.capsule)

    @property
    def stream(self) -> Stream:
        """The stream that it draws from."""
        return self._stream

    @property
    def state(self) -> Mapping[str, Any]:
        """The stream's checkpoint, in the form that NumPy's bit generators use."""
        return {"bit_generator": "variate", "state": self._stream.checkpoint()}

    @state.setter
    def state(self, value: Mapping[str, Any]) -> None:
        if not isinstance(value, Mapping) or value.get("bit_generator") != "variate":
            raise ValueError("this is not the state of a variate.BitGenerator")
        self._stream._load(Stream.restore(value["state"])._fields())

    def __reduce__(self) -> tuple[Any, ...]:
        return _stored.load_bit_generator, (_stored.VERSION, self._stream, self.seed_seq)

    def __repr__(self) -> str:
        return f"variate.BitGenerator({self._stream!r})"
