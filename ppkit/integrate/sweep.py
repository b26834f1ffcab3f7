"""One run for each point of a grid of parameters and starts."""

import math
import os
import warnings
from collections import deque
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

import numpy as np
from tqdm import tqdm

from ppkit.errors import ModelError
from ppkit.integrate.batch import Batch, Plan
from ppkit.integrate.flow import Flow
from ppkit.integrate.lanes import LANES
from ppkit.integrate.status import EXTINCT
from ppkit.integrate.steps import Pace
from ppkit.integrate.work import MAX_KERNEL_STEPS, MAX_SWEPT_STATES
from ppkit.model import (
    MAX_POINTS,
    Array,
    Model,
    checked_model,
    checked_rtol,
    exact,
    population_hints,
    positive,
    real_array,
)
from ppkit.table import Table, number

#: The most runs prepared at once for a thread. It bounds the memory needed beyond the result.
BATCH = 8192
#: A sweep that has run for this many seconds shows a progress bar.
LONG = 3.0
#: Seconds between looks at the threads, which is when the bar moves and Ctrl-C is heard.
POLL = 0.1


def sweep(
    m: Model,
    start: Any,
    t_end: float,
    *,
    over: Mapping[Any, Any],
    transient: float = 0,
    rtol: float = 1e-8,
    max_step: float | None = None,
) -> "Sweep":
    r"""Run a model once for each point of a grid, and keep where each run ends and its extrema.

    Each run follows the rules of `simulate`, and stops at an extinction. The extrema are those of
    the solution, :math:`\min x(t)` and :math:`\max x(t)` for `transient` ≤ :math:`t` ≤ `t_end`,
    and not of a sample. No orbit is stored, so memory does not depend on `t_end`.

    The runs are compiled by Numba and shared among threads, as many as there are cores unless
    ``NUMBA_NUM_THREADS`` is set. Stiff runs go to SciPy, as all do where there is no Numba. A long
    sweep shows a progress bar on standard error, unless ``TQDM_DISABLE`` is set.

    Parameters
    ----------
    m : Model
    start : sequence, mapping or None
        The state at time 0. A mapping may leave out the states that are swept; None leaves out all.
    t_end : float
    over : mapping
        Values for each parameter or starting state that varies, such as ``{"beta": betas}`` or
        ``{"x": xs, "y": ys}``. The grid has an axis for each, in this order, and at most ten
        million points.
    transient : float, optional
        The time from which extrema count.
    rtol : float, optional
        The relative error allowed in one step, from 2.3e-14 to 0.01.
    max_step : float, optional
        The longest step allowed, for a pulse that lasts less than a thousandth of the run.

    Returns
    -------
    Sweep

    Raises
    ------
    ModelError
        If an argument is not valid, or the pace of the first runs shows that the sweep is past one
        of the reference's limits on work.

    Warns
    -----
    RuntimeWarning
        If runs fail for a reason that `simulate` would raise. They are listed in ``.failures``,
        and the others are kept. The kernel allows a run a hundred million steps.

    Examples
    --------
    A quota above 1/4 exhausts a logistic stock:

    >>> import ppkit as pp
    >>> result = pp.sweep(pp.Model("x' = x*(1 - x) - H"), [0.5], 100, over={"H": [0, 0.16, 0.5]})
    >>> result
    <Sweep over H: 3 runs, 1 with an extinction>
    >>> result.final.round(4), result.extinction_time.round(4)
    (array([[1. , 0.8, 0. ]]), array([   nan,    nan, 1.5708]))
    """
    axes = _checked_axes(checked_model(m, "sweep", seasons=True), over)
    if len(m.states) > MAX_SWEPT_STATES:
        raise ModelError(
            f"the model has {len(m.states)} states, and the limit for a sweep is "
            f"{MAX_SWEPT_STATES}: call simulate for each point"
        )
    m = m.with_params({name: axis[0] for name, axis in axes.items() if name in m.parameters})
    fixed = np.concatenate([_checked_start(m, start, axes), m.values()])
    t_end, rtol = positive(t_end, "t_end"), checked_rtol(rtol)
    transient = float(exact(transient, "transient"))
    if not 0 <= transient <= t_end:
        raise ModelError(
            f"transient must lie between 0 and t_end = {number(t_end)}, not {number(transient)}"
        )
    plan = Plan(transient, t_end, rtol, Pace.checked(max_step, t_end, MAX_KERNEL_STEPS))

    shape = tuple(map(len, axes.values()))
    final, minimum, maximum = np.empty((3, len(m.states), *shape))
    result = Sweep(m.states, axes, final, minimum, maximum, np.empty(shape), {})
    threads = _threads()
    _run(_batches(m, fixed, axes, plan, threads), threads, result)
    if (ended := np.isfinite(result.extinction_time)).any():
        died = zip(population_hints(m.system), (final[:, ended] == 0).any(axis=1), strict=True)
        result = replace(result, hint=next((hint for hint, gone in died if hint and gone), ""))
    if result.failures:
        for index in sorted(result.failures):
            result.failures[index] = result.failures.pop(index)
        warnings.warn(
            f"{len(result.failures):,} of {math.prod(shape):,} runs failed, and have NaN for their "
            f"results; .failures lists them. The first is {next(iter(result.failures.values()))}",
            RuntimeWarning,
            stacklevel=2,
        )
    return result


def side_by_side(m: Model, starts: Array, t_end: float, transient: float, rtol: float) -> "Sweep":
    """`sweep` over the columns of `starts`, which are taken as checked, without its warning.

    The kernel takes a few dozen runs in the time of one.
    """
    index, values = np.arange(starts.shape[1]), m.values()
    plan = Plan(transient, t_end, rtol, Pace.checked(None, t_end, MAX_KERNEL_STEPS))
    final, minimum, maximum = np.empty((3, *starts.shape))
    over = {"start": index.astype(float)}
    result = Sweep(m.states, over, final, minimum, maximum, np.empty(len(index)), {})
    table = np.repeat(values[:, None], len(index), axis=1)
    batch = Batch(Flow.of(m.system, values), index, starts, table, plan, 1)
    _run(iter([batch]), _threads(), result, quiet=True)
    return result


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """The result of `sweep`.

    Attributes
    ----------
    states : tuple of str
    over : dict
        The values along each axis of the grid, by name.
    final : ndarray, shape (states, ...)
        The state at ``t_end``, or at the extinction.
    minimum, maximum : ndarray, shape (states, ...)
        The extrema after the transient; NaN for a run that ended before it did.
    extinction_time : ndarray, with the shape of the grid
        When a population reached zero; NaN if none did.
    failures : dict
        For each run that could not finish, its index in the grid and a message that gives its
        grid point and the cause. All its results are NaN.
    hint : str
        Advice, which is shown with the sweep, if a state that died out seems to be no population.
    """

    states: tuple[str, ...]
    over: dict[str, Array]
    final: Array
    minimum: Array
    maximum: Array
    extinction_time: Array
    failures: dict[tuple[int, ...], str]
    hint: str = ""

    def __repr__(self) -> str:
        return f"<Sweep over {', '.join(self.over)}: {self._tally()}>"

    def _repr_html_(self) -> str:
        rows = [[name, len(axis), axis.min(), axis.max()] for name, axis in self.over.items()]
        table = Table(["swept", "values", "from", "to"], rows, digits=4)
        return f"{table._repr_html_()}<p>{self._tally()}</p>"

    def _tally(self) -> str:
        shape, extinct = self.extinction_time.shape, np.isfinite(self.extinction_time).sum()
        parts = [f"{'×'.join(map(str, shape))} run{'' if shape == (1,) else 's'}"]
        parts += [f"{extinct} with an extinction"] if extinct else []
        parts += [f"{len(self.failures)} failed"] if self.failures else []
        return ", ".join(parts) + (self.hint and f". {self.hint}")


def _threads() -> int:
    """How many threads the kernel may use: none if there is no Numba."""
    try:
        config = import_module("numba").config
    except ImportError:
        return 0
    return 0 if config.DISABLE_JIT else config.NUMBA_NUM_THREADS


def _batches(
    m: Model, fixed: Array, axes: dict[str, Array], plan: Plan, threads: int
) -> Iterator[Batch]:
    """Deal out the grid like cards, so that batches take equally long, and sort each by flow."""
    shape, names = tuple(map(len, axes.values())), m.states + m.parameters
    size = math.prod(shape)
    hands = math.ceil(size / (max(threads, 1) * BATCH))
    for hand in range(hands):
        index = np.arange(hand, size, hands)
        table = np.repeat(fixed[:, None], len(index), axis=1)
        for (name, axis), place in zip(axes.items(), np.unravel_index(index, shape), strict=True):
            table[names.index(name)] = axis[place]
        starts, values = np.split(table, [len(m.states)])
        left = np.ones(len(index), dtype=bool)
        while left.any():
            first = left.argmax()
            flow = Flow.of(m.system, values[:, first])
            same = left & flow.serves(values, int(first))
            yield Batch(flow, index[same], starts[:, same], values[:, same], plan, hands)
            left &= ~same


def _run(batches: Iterator[Batch], threads: int, result: Sweep, quiet: bool = False) -> None:
    """Keep the threads supplied with batches, and finish and store each as it comes back."""
    queue: deque[tuple[Batch, list[Future[None]]]] = deque()
    stop, stored = np.zeros(1, dtype=np.int64), 0
    # Numba's own threads cannot be interrupted, and some kinds do not survive a fork.
    pool = ThreadPoolExecutor(max(threads, 1), "ppkit-sweep")
    # In the main thread, the compiler's callbacks can swallow Ctrl-C. Nothing waits for this one.
    compiler = ThreadPoolExecutor(1, "ppkit-compile")

    def begin(batch: Batch) -> list[Future[None]]:
        job = compiler.submit(batch.compile, stop)
        while wait([job], POLL).not_done:
            continue
        sharers = min(threads, math.ceil(len(batch.index) / LANES))
        return [pool.submit(job.result()) for _ in range(sharers)]

    def supply() -> None:
        while len(queue) <= 2 * threads and sum(len(b.index) for b, _ in queue) <= threads * BATCH:
            if (batch := next(batches, None)) is None:
                break
            queue.append((batch, begin(batch) if threads else []))

    def show() -> None:
        bar.update(stored + sum(batch.done for batch, _ in queue) - bar.n)

    try:
        supply()  # before the bar's clock starts, since this compiles
        with progress_bar(1 if quiet else result.extinction_time.size, "run") as bar:
            while queue:
                batch, jobs = queue[0]
                while wait(jobs, POLL).not_done:
                    show()
                    batch.check_work()
                for job in jobs:
                    job.result()
                batch.check_work()
                for _ in batch.finish():
                    show()
                _store(batch, result)
                stored += len(queue.popleft()[0].index)
                supply()
                show()
    finally:
        stop[0] = 1
        compiler.shutdown(wait=False)
        pool.shutdown()


def progress_bar(total: int, unit: str) -> tqdm:
    """A bar on standard error, which appears once the work has proved long."""
    # tqdm itself reads the variable only on import. One run has no progress to show.
    quiet = total == 1 or bool(os.environ.get("TQDM_DISABLE"))
    return tqdm(total=total, unit=unit, delay=LONG, miniters=0, leave=False, disable=quiet)


def _store(batch: Batch, result: Sweep) -> None:
    shape = result.extinction_time.shape
    place: Any = np.unravel_index(batch.index, shape)
    failed, final = np.zeros(len(batch.index), dtype=bool), batch.flow.decode(batch.u)
    for column in np.flatnonzero(~np.isfinite(final).all(axis=0)).tolist():
        batch.failures.setdefault(column, "the run ends at a state that is not finite")
    for column, cause in batch.failures.items():
        index = tuple(int(along[column]) for along in place)
        pairs = zip(result.over.items(), index, strict=True)
        point = ", ".join(f"{name} = {number(axis[i])}" for (name, axis), i in pairs)
        result.failures[index], failed[column] = f"at {point}: {cause}", True
    blank = failed | (batch.t < batch.transient)
    result.final[:, *place] = np.where(failed, np.nan, final)
    result.minimum[:, *place] = np.where(blank, np.nan, batch.flow.decode(batch.low))
    result.maximum[:, *place] = np.where(blank, np.nan, batch.flow.decode(batch.high))
    result.extinction_time[place] = np.where((batch.status == EXTINCT) & ~failed, batch.t, np.nan)


def _checked_axes(m: Model, over: Any) -> dict[str, Array]:
    if not isinstance(over, Mapping) or not over:
        raise ModelError(
            "over must map at least one parameter or state to its values, as in {'a': [1, 2, 3]}"
        )
    axes = {m.resolve(k): real_array(v, f"over[{str(k)!r}]") for k, v in over.items()}
    if len(axes) < len(over):
        raise ModelError("over names the same thing twice, under two spellings")
    if (size := math.prod(map(len, axes.values()))) > MAX_POINTS:
        raise ModelError(
            f"the grid has {size:,} points, and the limit is {MAX_POINTS:,}: sweep it in parts"
        )
    return axes


def _checked_start(m: Model, start: Any, axes: dict[str, Array]) -> Array:
    swept = {name: axis.min() for name, axis in axes.items() if name in m.states}
    if start is None or hasattr(start, "keys"):
        given = {} if start is None else dict(start)
        named = set(map(m.resolve, given))
        start = given | {name: low for name, low in swept.items() if name not in named}
    return m.state(dict(zip(m.states, m.state(start), strict=True)) | swept)
