"""Our streams under NumPy's and SciPy's samplers."""

from collections.abc import Mapping
from typing import Any, NoReturn

import numpy as np

from variate import _stored
from variate._stream import Stream


class BitGenerator(np.random.BitGenerator):
    """Lets `numpy.random.Generator`, and so SciPy's `random_state=`, draw from a stream.

    Drawing moves the stream. How many words a NumPy variate takes is NumPy's affair.

    >>> numpy_generator = np.random.Generator(BitGenerator(Stream(seed=1)))
    >>> numpy_generator.random() == Stream(seed=1).uniform()
    True
    """

    def __init__(self, stream: Stream) -> None:
        if not isinstance(stream, Stream):
            raise TypeError(f"a bit generator needs a variate.Stream, not {stream!r}")
        if hasattr(self, "_stream"):
            raise TypeError("a bit generator keeps its stream for good")
        if stream._generator.startswith("table"):
            raise ValueError("NumPy cannot be told when a replayed table ends")
        super().__init__(0)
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

    def spawn(self, n_children: int) -> NoReturn:
        """Refused: children would depend on the order of spawning. Open substreams instead."""
        raise TypeError("open substreams with `stream.substream(name)` instead of spawning")

    def __reduce__(self) -> tuple[Any, ...]:
        return _stored.load_bit_generator, (self._stream,)

    def __repr__(self) -> str:
        return f"variate.BitGenerator({self._stream!r})"
