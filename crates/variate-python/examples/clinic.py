"""A walk-in clinic in SimPy: when should a third doctor work a three-hour shift?

Usage: python clinic.py service-times.csv

Consultation times are fitted to measured ones. Both plans see the same patients in each
replication (common random numbers), which narrows the interval for their difference.
"""

import sys
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np
import simpy
from numpy.typing import NDArray

import variate

HOURS = [0, 2, 5, 8]
# Arrivals in each period, in units of what one doctor can see.
LOAD = [1.0, 2.3, 1.2]
CLOSING = 60 * HOURS[-1]
SHIFT = 180
# The third doctor starts with the rush, or half an hour into it.
EARLY, LATE = 120, 150
REPLICATIONS = 200


@dataclass(frozen=True)
class Clinic:
    consultation: variate.Distribution
    arrivals: variate.Distribution

    def mean_wait(self, replication: variate.Stream, shift_start: float) -> float:
        """Simulates one day, until everyone who came before closing has been seen."""
        doors, rooms = replication.substream("arrivals"), replication.substream("consultations")
        day = simpy.Environment()
        queue = simpy.Store(day)
        waits: list[float] = []

        def admit() -> Generator[simpy.Event, None, None]:
            while (time := doors.sample(self.arrivals)) < CLOSING:
                yield day.timeout(time - day.now)
                # Drawn on arrival, so that a patient needs the same time under either plan.
                queue.put((time, rooms.sample(self.consultation)))

        def doctor(start: float, end: float) -> Generator[simpy.Event, tuple[float, float], None]:
            yield day.timeout(start)
            while day.now < end:
                arrived, needs = yield queue.get()
                if day.now >= end:
                    queue.put((arrived, needs))
                    return
                waits.append(day.now - arrived)
                yield day.timeout(needs)

        day.process(admit())
        for shift in [(0, np.inf)] * 2 + [(shift_start, shift_start + SHIFT)]:
            day.process(doctor(*shift))
        day.run()
        return float(np.mean(waits))

    def waits(self, streams: range, shift_start: float) -> NDArray[np.float64]:
        return np.array([self.mean_wait(variate.Stream(42, k), shift_start) for k in streams])


def interval(values: NDArray[np.float64]) -> str:
    """The mean, and the half-width of its 95% confidence interval."""
    t = variate.StudentT(df=len(values) - 1).quantile(0.975)
    return f"{values.mean():6.2f} ± {t * values.std(ddof=1) / np.sqrt(len(values)):.2f} minutes"


def main(path: str) -> None:
    consultation = variate.fit(variate.read_column(path, "service")).recommended
    rates = [load / consultation.mean for load in LOAD]
    clinic = Clinic(consultation, variate.Arrivals(times=[60 * h for h in HOURS], rates=rates))
    same, other = range(REPLICATIONS), range(REPLICATIONS, 2 * REPLICATIONS)
    late, early = clinic.waits(same, LATE), clinic.waits(same, EARLY)
    print(f"consultations: {consultation}")
    print(f"mean wait, late shift:           {interval(late)}")
    print(f"mean wait, early shift:          {interval(early)}")
    print(f"saving, common random numbers:   {interval(late - early)}")
    print(f"saving, independent runs:        {interval(late - clinic.waits(other, EARLY))}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
