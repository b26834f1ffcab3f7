"""A batch of a sweep's runs: through the kernel if there is one, and what is left through SciPy."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ppkit.errors import SolverError
from ppkit.integrate.flow import NOISE, Flow
from ppkit.integrate.lanes import LANES, empty_lanes
from ppkit.integrate.status import EXTINCT, RUNNING, SURVIVED, TOO_LONG, UNFINISHED
from ppkit.integrate.steps import MARGIN, Pace, Step, steps, too_long
from ppkit.integrate.work import (
    MAX_KERNEL_STEPS,
    SCIPY_TRIAL,
    check_scipy_work,
    check_work,
    hopeless,
)
from ppkit.model import Array, rhs_function

#: The work of a batch is foreseen from this many of its runs, which the kernel takes together.
SAMPLE = LANES


@dataclass(frozen=True)
class Plan:
    """What all the runs of a sweep share."""

    transient: float
    t_end: float
    rtol: float
    pace: Pace


class Batch:
    """Runs that share a flow, one to a column, and how far each has got.

    Attributes
    ----------
    index
        Each run's place in the flattened grid. The first `SAMPLE` are spread over it.
    copies
        How many batches like this one the sweep has.
    u, low, high, t
        Its last point, its extrema so far and its last time.
    status
        How it has ended, if it has. The kernel's threads keep this up.
    failures
        Why it could not finish, by column.
    """

    def __init__(
        self,
        flow: Flow,
        index: NDArray[np.intp],
        starts: Array,
        values: Array,
        plan: Plan,
        copies: int,
    ) -> None:
        # Multiples of the golden ratio fall evenly, and in step with no axis of the grid.
        order, spread = np.arange(len(index)), np.arange(1, SAMPLE + 1) * (5**0.5 - 1) / 2 % 1
        sample = np.unique((spread * len(index)).astype(int))
        order = np.concatenate([sample, np.delete(order, sample)])
        index, starts, values = index[order], starts[:, order], values[:, order]
        self.flow, self.index, self.copies = flow, index, copies
        self.transient, self.t_end, self.pace = plan.transient, plan.t_end, plan.pace
        self.values = np.ascontiguousarray(values)
        self.u = np.ascontiguousarray(flow.encode(starts))
        self.low, self.high, self.t = self.u.copy(), self.u.copy(), np.zeros(len(index))
        self.atol, self.rtol = flow.tolerances(starts, values, self.t_end, plan.rtol)
        self.status = np.full(len(index), RUNNING, dtype=np.int64)
        self.needed = np.zeros(len(index))
        resting = flow.rests(starts, values)
        self.t[resting], self.status[resting] = self.t_end, SURVIVED
        self.needed[resting] = 1
        self.failures: dict[int, str] = {}
        suspects = ~np.isfinite(rhs_function(flow.system)(starts, values, 0)).all(axis=0)
        for column in np.flatnonzero(suspects).tolist():
            if fault := flow.undefined(starts[:, column], values[:, column]):
                self.failures[column] = fault
                self.u[:, column] = np.nan  # the kernel hands such a run straight back

    @property
    def done(self) -> int:
        """How many runs have ended."""
        return int(np.count_nonzero(self.status > UNFINISHED))

    def check_work(self) -> None:
        """Refuse the sweep, once the kernel has seen enough of this batch, if it is too long."""
        if (needed := self.needed[:SAMPLE]).all():
            check_work(self.copies * len(self.index), needed.mean(), len(self.u))
        if len(self.index) > SAMPLE and (self.status[:SAMPLE] == TOO_LONG).all():
            raise hopeless(self.copies * len(self.index))

    def compile(self, stop: NDArray[np.int64]) -> Callable[[], None]:
        """A job that puts the runs through the kernel until ``stop[0]`` is set.

        Any number of threads may do it at once, and share the runs.
        """
        from ppkit.integrate.compiled import compiled_rates
        from ppkit.integrate.kernel import Runs, kernel

        flow, atol = self.flow, np.ascontiguousarray(self.atol)
        level = np.where(flow.watched[:, None], -MARGIN * atol, -np.inf)
        whole = self.transient, self.t_end, flow.longest_step(self.t_end, self.pace.max_step)
        found = self.u, self.low, self.high, self.t, self.needed, self.status
        runs = Runs._make([*whole, atol, level, self.values, *found, np.zeros(3, np.int64), stop])
        integrate, blur = partial(kernel(), compiled_rates(flow), runs), NOISE * flow.sudden

        def job() -> None:
            main, aside = (empty_lanes(len(self.u), len(self.values)) for _ in range(2))
            states = main[1]
            states["log"] = aside[1]["log"] = flow.logs
            states["limit"], states["rtol"], states["blur"] = flow.limits, self.rtol, blur
            integrate(main, aside)

        return job

    def finish(self) -> Iterator[None]:
        """Take each pending run to its end with SciPy, and yield after each."""
        for column in np.flatnonzero(self.status == TOO_LONG).tolist():
            self.failures[column] = too_long(self.t[column], MAX_KERNEL_STEPS)
        pending, spent = np.flatnonzero(self.status <= UNFINISHED).tolist(), 0
        runs = self.copies * len(pending)
        for done, column in enumerate(pending, 1):
            self.status[column], began, count = SURVIVED, self.t[column], 0
            try:
                with np.errstate(all="ignore"):
                    for count, t in enumerate(self._resume(column), 1):
                        if count == SCIPY_TRIAL:
                            needed = min(count * (self.t_end - began) / (t - began), self.pace.most)
                            check_scipy_work(runs, (spent + needed) / done)
            except SolverError as error:
                self.failures[column] = str(error)
            spent += count
            check_scipy_work(runs, spent / done)
            yield

    def _resume(self, column: int) -> Iterator[float]:
        """Take one run to its end, and yield the time after each step."""
        if column in self.failures:
            return
        u, low, high = self.u[:, column], self.low[:, column], self.high[:, column]
        if self.t[column] < self.transient:
            low[:], high[:] = np.inf, -np.inf
        values, atol = self.values[:, column], self.atol[:, column]
        t, bounds = self.t[column], (self.t_end, atol, self.rtol, self.pace)
        for step in steps(self.flow, values, t, u.copy(), *bounds):
            yield step.end
            if step.end >= self.transient:
                whole = step.start >= self.transient
                _widen(low, high, step if whole else Step.of(self.transient, step.end, step.at))
        u[:], self.t[column] = step.samples[:, -1], step.end
        if (i := step.extinct) is not None:
            self.status[column] = EXTINCT
            u[i] = low[i] = -np.inf if self.flow.logs[i] else 0.0


def _widen(low: Array, high: Array, step: Step) -> None:
    """Extend the extrema, in place, to those of a step."""
    np.minimum(low, step.samples.min(axis=1), out=low)
    np.maximum(high, step.samples.max(axis=1), out=high)
    hull = step.hull()
    inner = hull[:, 1:-1]
    for i in np.flatnonzero((inner.min(axis=1) < low) | (inner.max(axis=1) > high)).tolist():
        reached = step.at(step.turns(i))[i]
        low[i], high[i] = min(low[i], reached.min()), max(high[i], reached.max())
