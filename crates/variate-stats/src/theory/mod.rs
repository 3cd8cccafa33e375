//! Exact theory about a generator: period, lattice and equidistribution.
