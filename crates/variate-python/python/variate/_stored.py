"""The functions that pickles name. Each stays here, under its name, for good."""

from variate._arrivals import load_arrival_fit
from variate._bit_generator import load_bit_generator
from variate._distribution import load_call, load_distribution
from variate._results import load_result
from variate._sampler import load_sampler
from variate._simulation import load_model, load_simulation
from variate._stream import load_stream
from variate._summary import load_summary
from variate._working import load_working

__all__ = [
    "load_arrival_fit",
    "load_bit_generator",
    "load_call",
    "load_distribution",
    "load_model",
    "load_result",
    "load_sampler",
    "load_simulation",
    "load_stream",
    "load_summary",
    "load_working",
]
