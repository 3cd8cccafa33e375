//! A count of work done, which bounds set-up in a way that is the same on every machine.
//!
//! A table is built from a CDF whose cost it cannot see. The costly ones charge this thread's
//! meter, and the builder reads it. A unit is a few nanoseconds.

use std::cell::Cell;

thread_local! {
    static METER: Cell<u64> = const { Cell::new(0) };
}

pub(crate) fn charge(units: usize) {
    METER.set(METER.get().wrapping_add(units as u64));
}

/// An allowance of work. What is spent under it is not charged to an enclosing one, so that the
/// outcome there does not depend on whether this table had been built before.
pub(crate) struct Budget {
    start: u64,
    units: u64,
}

impl Budget {
    pub(crate) fn new(units: u64) -> Self {
        Self { start: METER.get(), units }
    }

    pub(crate) fn is_spent(&self) -> bool {
        METER.get().wrapping_sub(self.start) > self.units
    }
}

impl Drop for Budget {
    fn drop(&mut self) {
        METER.set(self.start);
    }
}
