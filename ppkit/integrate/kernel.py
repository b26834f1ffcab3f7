"""DOP853 for many runs at once, compiled by Numba.

The method, its error estimate and its interpolant are those of Hairer, Nørsett and Wanner,
*Solving Ordinary Differential Equations I*, with SciPy's coefficients. Each of `LANES` lanes holds
one run, with its own time and step, and takes the next run when that one ends. Loops over the lanes
avoid branches, so that the compiler can do several lanes in one instruction.

Numba renews its copy on disk only when this file changes, and not when something that it imports
does.
"""

from functools import cache
from typing import Any, NamedTuple

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray
from scipy.integrate import DOP853

from ppkit.integrate.counter import count_off
from ppkit.integrate.exponential import exp
from ppkit.integrate.flow import NOISE
from ppkit.integrate.lanes import LANES, OPTIONS, STAGES, TERMS, Lanes, Record, States, empty_lanes
from ppkit.integrate.rows import Row, load, multiply_add, spread, store
from ppkit.integrate.status import EXTINCT, RUNNING, SURVIVED, TOO_LONG, UNFINISHED
from ppkit.integrate.work import KERNEL_TRIAL, MAX_KERNEL_STEPS, STALLED
from ppkit.model import EPSILON, Array

Integers = NDArray[np.int64]

#: ``rates(states, values, row)``, all as flat arrays, fills in `row` of the first state with its
#: slope, and the same row of each other.
RATES = numba.void(*[numba.types.CPointer(numba.float64)] * 3)

#: No run is given up before this many steps, since a hard start can lead to an easy run.
PATIENCE = 2**20
#: Pace and stiffness are judged once in this many steps, from the last few of them.
REVIEW, SAMPLE = 1024, 16
#: DOP853 is stable for steps up to 6/|λ|. An accurate step is well below 1/|λ|.
STIFF = 2.0
#: With fewer steps than this to go, the kernel finishes a stiff run sooner than SciPy's Radau.
WORTH_SWITCHING = 1_000_000
#: The part that is tried of the step that should just pass. It rejects fewer than SciPy's 0.9, and
#: so takes less work to reach the same error.
SAFETY = 0.75
#: The interpolant's slope is sampled at the ends of this many pieces of a step.
PIECES = 8

# SciPy does not document these tables, so a test holds them to the conditions for order 8.
# Row s weighs the slopes for stage s. Stage 12 is the end of the step, and 13-15 serve the
# interpolant. Two rows give the errors of fifth and third order, and four the interpolant's tail.
_END, _FIFTH, _THIRD, _TAIL = 12, 16, 17, 18
_A = np.zeros((22, STAGES))
_A[:_END, :_END], _A[_END, :_END], _A[_END + 1 : STAGES] = DOP853.A, DOP853.B, DOP853.A_EXTRA
_A[_FIFTH:_TAIL, : _END + 1], _A[_TAIL:] = (DOP853.E5, DOP853.E3), DOP853.D
# The weights that are not zero, the slope that each weighs, and where each row begins among them.
_WEIGHTS, _SLOPES = _A[_A != 0], np.nonzero(_A)[1].astype(np.uint64)
_FIRST = np.cumsum([0, *np.count_nonzero(_A, axis=1)]).astype(np.uint64)
# How far through the step each stage is.
_C = np.array([*DOP853.C, 1.0, *DOP853.C_EXTRA])
# The stages that are accurate enough to show the sign of the slope inside a step.
_INNER = (5, 6, 7, 8, 9, 10, _END)
# A root that so many chords have not found is halved down to the least double, and cannot escape.
_CHORDS, _HALVINGS = 40, 1100
# What a step may hold: an extremum, which can wait to be found, or an extinction, which cannot.
_RECORD, _ZERO = 1, 2


class Runs(NamedTuple):
    """The kernel's work, with a column for each run. It fills in `u` to `status`."""

    transient: float
    t_end: float
    longest: float  # step
    atol: Array
    level: Array
    values: Array
    u: Array  # the start, and then the last point
    low: Array
    high: Array
    t: Array
    needed: Array  # steps: those taken, or those foreseen after `KERNEL_TRIAL`; 0 until known
    status: Integers
    dealt: Integers  # how many runs the threads have asked for, and have taken from each end
    stop: Integers  # another thread interrupts by setting stop[0]


@cache
def kernel() -> Any:
    """`integrate`, compiled once for all models and kept on disk if anywhere is writable."""
    row, table, counts = np.zeros(1), np.zeros((1, 1)), np.zeros(1, dtype=np.int64)
    runs = Runs._make([*[0.0] * 3, *[table] * 6, row, row, *[counts] * 3])
    types = numba.types.FunctionType(RATES), *map(numba.typeof, (runs, *[empty_lanes(1, 1)] * 2))
    try:
        return numba.njit(types, nogil=True, cache=True, **OPTIONS)(integrate)
    except (RuntimeError, OSError):
        return numba.njit(types, nogil=True, **OPTIONS)(integrate)


def integrate(rates: Any, runs: Runs, main: Lanes, aside: Lanes) -> None:
    """Take each run as far as it goes, with `rates` of the signature `RATES`.

    Several threads may share `runs`, each with lanes of its own.

    The interpolant costs as much for one lane as for all. So the steps that may hold an extremum
    are copied to the lanes `aside`, which are searched when they are full.
    """
    lanes, states, values = main
    free, fresh = 0, True
    while not runs.stop[0]:
        if fresh:
            if not _load(runs, lanes, states, values):
                break
            _stages(rates, lanes, states, values, 0, 1)
            _first_steps(runs, lanes, states)
        _stages(rates, lanes, states, values, 1, _END + 1)
        _errors(lanes, states)
        doubts = _doubts(runs, lanes, states)
        if doubts & _RECORD:
            free = _set_aside(rates, runs, main, aside, free)
        if doubts & _ZERO:
            _inspect(rates, lanes, states, values)
        if _count(lanes):
            _review(rates, runs, lanes, states, values)
        fresh = _advance(runs, lanes, states)
        if _next_steps(runs, lanes):
            _unload(runs, lanes, states)
            fresh = True
    _search_aside(rates, runs, aside, free)


# These allocate nothing, and counting their references to arrays would take a third of the time.
_step = register_jitable(_nrt=False, **OPTIONS)
_inline = register_jitable(_nrt=False, forceinline=True, **OPTIONS)
# Left to fuse products and sums, the compiler may do so differently in some lanes, and a run's last
# digits then depend on its lane.
_unfused = register_jitable(_nrt=False, **OPTIONS | {"fastmath": False})


@_step
def _deal(runs: Runs) -> int:
    """A run that no thread has had, or -1.

    The first `LANES` runs are a sample of the rest, and show at which end the long ones are. Those
    go next, or they would be left to finish with most of the lanes idle.
    """
    asked = count_off(runs.dealt[0:])
    if asked >= len(runs.t):
        return -1
    if asked >= LANES and 0 < runs.needed[0] < (runs.needed[LANES - 1] or np.inf):
        return len(runs.t) - 1 - count_off(runs.dealt[2:])
    return count_off(runs.dealt[1:])


@_step
def _load(runs: Runs, lanes: Record, states: States, values: Array) -> bool:
    """Fill the idle lanes, and say if any lane has a run."""
    busy = False
    for lane in range(LANES):
        while lanes.run[lane] < 0:
            r = _deal(runs)
            if r < 0:
                break
            if runs.status[r] != RUNNING:  # it needs no steps
                continue
            for i in range(len(states)):
                x = states[i]
                x.u[lane] = x.low[lane] = x.high[lane] = runs.u[i, r]
                x.atol[lane], x.level[lane] = runs.atol[i, r], runs.level[i, r]
                runs.low[i, r], runs.high[i, r] = np.inf, -np.inf
            for j in range(len(runs.values)):
                values[j, lane] = runs.values[j, r]
            lanes.run[lane], lanes.status[lane], lanes.growth[lane] = r, RUNNING, 10.0
            lanes.t[lane] = lanes.h[lane] = lanes.lapped[lane] = lanes.before[lane] = 0.0
            lanes.taken[lane] = lanes.strikes[lane] = 0
        busy |= lanes.run[lane] >= 0
    return busy


@_step
def _first_steps(runs: Runs, lanes: Record, states: States) -> None:
    """Give each new run a step in which no state changes by more than 1%."""
    for lane in range(LANES):
        if lanes.h[lane] == 0 and lanes.status[lane] == RUNNING:
            fastest = 100 / runs.t_end
            for x in states:
                speed = abs(x.k[0, lane] / (1.0 if x.log else x.u[lane]))
                if fastest < speed < np.inf:
                    fastest = speed
            goal = _goal(runs.transient, runs.t_end, 0.0)
            lanes.h[lane] = min(0.01 / fastest, runs.longest, goal)


@_inline
def _goal(transient: float, t_end: float, t: float) -> float:
    """The time that a step from `t` may not pass. None straddles the end of the transient."""
    return transient if t < transient else t_end


@_inline
def _weigh(x: Record, row: int) -> Row:
    """The sum of a state's slopes with the weights in this row of the tables."""
    total = spread(0.0)
    for term in range(_FIRST[row], _FIRST[row + 1]):
        total = multiply_add(spread(_WEIGHTS[term]), load(x.k[_SLOPES[term]]), total)
    return total


@_inline
def _evaluate(rates: Any, states: States, values: Array, row: Array) -> None:
    """Put each state's slope at its point in one of its rows. `row` is that of the first state."""
    for x in states:
        if x.log:
            for lane in range(LANES):
                x.density[lane] = exp(x.point[lane])
    rates(states[0].point.ctypes, values.ctypes, row.ctypes)


@_step
def _stages(
    rates: Any, lanes: Record, states: States, values: Array, first: int, last: int
) -> None:
    """Fill in the slopes of these stages."""
    for s in range(first, last):
        for x in states:
            store(x.point, multiply_add(load(lanes.h), _weigh(x, s), load(x.u)))
        store(values[-1], multiply_add(load(lanes.h), spread(_C[s]), load(lanes.t)))
        _evaluate(rates, states, values, states[0].k[s])


@_inline
def _tolerance(atol: float, rtol: float, first: float, last: float) -> float:
    return atol + rtol * max(abs(first), abs(last))


@_unfused
def _errors(lanes: Record, states: States) -> None:
    """Estimate each step's error. It is infinite if the step ends where the run cannot go on."""
    for lane in range(LANES):
        lanes.fifth[lane] = lanes.third[lane] = 0.0
    for x in states:
        rtol, limit, blur = x.rtol, x.limit, x.blur
        store(x.fifth, _weigh(x, _FIFTH))
        store(x.third, _weigh(x, _THIRD))
        for lane in range(LANES):
            new, slope = x.point[lane], x.k[_END, lane]
            least = x.atol[lane] + blur * lanes.t[lane] * max(slope, 0.0)
            scale = lanes.h[lane] / _tolerance(least, rtol, x.u[lane], new)
            scale = scale if (new <= limit) & (abs(slope) < np.inf) else np.nan
            x.new[lane] = new
            lanes.fifth[lane] += (scale * x.fifth[lane]) ** 2
            lanes.third[lane] += (scale * x.third[lane]) ** 2
    for lane in range(LANES):
        size = np.sqrt(len(states) * (lanes.fifth[lane] + 0.01 * lanes.third[lane]) + 1e-300)
        good = (size < np.inf) & (lanes.status[lane] == RUNNING)
        lanes.error[lane] = lanes.fifth[lane] / size if good else np.inf


@_step
def _doubts(runs: Runs, lanes: Record, states: States) -> int:
    """Mark the good steps inside which a state may set a record or pass zero; give all the marks.

    Only these need the interpolant. A state that turns stays within the lines drawn from the two
    ends with its steepest slopes, up and down.
    """
    transient, total = runs.transient, 0
    for lane in range(LANES):
        lanes.doubtful[lane] = 0
    for x in states:
        for lane in range(LANES):
            up = down = x.k[0, lane]
            for s in _INNER:
                up, down = max(up, x.k[s, lane]), min(down, x.k[s, lane])
            first, last = x.u[lane], x.new[lane]
            reach, share = -lanes.h[lane] * up * down, 1 / (up - down)
            turns = (up > 0) & (down < 0)
            peak = (last * up - first * down + reach) * share if turns else -np.inf
            trough = (first * up - last * down - reach) * share if turns else np.inf
            record = (lanes.t[lane] >= transient) & ((peak > x.high[lane]) | (trough < x.low[lane]))
            zero = min(trough, last) < x.level[lane]
            doubt = (_ZERO if zero else _RECORD if record else 0) if lanes.error[lane] < 1 else 0
            x.doubtful[lane] = doubt
            lanes.doubtful[lane] |= doubt
            total |= doubt
    return total


@_step
def _set_aside(rates: Any, runs: Runs, main: Lanes, aside: Lanes, free: int) -> int:
    """Copy the steps that can wait to the lanes `aside` from `free` on; return the next free."""
    (lanes, states, values), (copies, their_states, their_values) = main, aside
    for lane in range(LANES):
        if lanes.doubtful[lane] != _RECORD:
            continue
        lanes.doubtful[lane], copies.run[free] = 0, lanes.run[lane]
        copies.t[free], copies.h[free] = lanes.t[lane], lanes.h[lane]
        for j in range(len(values)):
            their_values[j, free] = values[j, lane]
        for i in range(len(states)):
            x, y = states[i], their_states[i]
            y.u[free], y.new[free], y.doubtful[free] = x.u[lane], x.new[lane], x.doubtful[lane]
            for s in range(_END + 1):
                y.k[s, free] = x.k[s, lane]
        free = (free + 1) % LANES
        if not free:
            _search_aside(rates, runs, aside, LANES)
    return free


@_step
def _search_aside(rates: Any, runs: Runs, aside: Lanes, count: int) -> None:
    """Widen the runs' extrema to those of the first `count` steps that were set aside."""
    lanes, states, values = aside
    _stages(rates, lanes, states, values, _END + 1, STAGES)
    _interpolate(lanes, states)
    for i in range(len(states)):
        for lane in range(count):
            if states[i].doubtful[lane]:
                least, most, _ = _scan(states[i], lane, 1.0, -np.inf)
                _widen(runs, i, lanes.run[lane], least, most)


@_inline
def _widen(runs: Runs, i: int, r: int, low: float, high: float) -> None:
    runs.low[i, r], runs.high[i, r] = min(low, runs.low[i, r]), max(high, runs.high[i, r])


@_step
def _inspect(rates: Any, lanes: Record, states: States, values: Array) -> None:
    """Take the extrema inside the doubtful steps, and cut short any that holds an extinction."""
    _stages(rates, lanes, states, values, _END + 1, STAGES)
    _interpolate(lanes, states)
    for lane in range(LANES):
        if not lanes.doubtful[lane]:
            continue
        part = 1.0
        for x in states:
            if x.doubtful[lane] and x.level[lane] > -np.inf:
                _, _, when = _scan(x, lane, part, x.level[lane])
                if when <= part and _dies(rates, lanes, states, values, lane, x, when):
                    part, lanes.status[lane] = when, EXTINCT
        for x in states:
            if x.doubtful[lane]:
                least, most, _ = _scan(x, lane, part, -np.inf)
                x.low[lane], x.high[lane] = min(x.low[lane], least), max(x.high[lane], most)
        lanes.h[lane] *= part


@_step
def _dies(
    rates: Any, lanes: Record, states: States, values: Array, lane: int, x: Record, part: float
) -> bool:
    """End a step at this `part` of it, where `x` is zero, if anything drains it there."""
    for y in states:
        y.point[lane] = max(_curve(y, lane, part)[0], -np.inf if y.level[lane] == -np.inf else 0.0)
    x.point[lane], values[-1, lane] = 0.0, lanes.t[lane] + part * lanes.h[lane]
    _evaluate(rates, states, values, states[0].slope)
    if x.slope[lane] >= 0:
        return False  # the method's error, which _advance mends
    for y in states:
        y.new[lane] = y.point[lane]
    return True


@_inline
def _is_sampled(lanes: Record, lane: int) -> bool:
    return (lanes.taken[lane] % REVIEW >= REVIEW - SAMPLE) & (lanes.error[lane] < 1)


@_step
def _count(lanes: Record) -> bool:
    """Count the good steps, and say if any is one of those from which its run is judged."""
    sampled = 0
    for lane in range(LANES):
        lanes.taken[lane] += lanes.error[lane] < 1
        sampled += _is_sampled(lanes, lane)
    return sampled > 0


@_step
def _review(rates: Any, runs: Runs, lanes: Record, states: States, values: Array) -> None:
    """End the runs that are stiff or too long."""
    for lane in range(LANES):
        if not _is_sampled(lanes, lane) or lanes.status[lane] != RUNNING:
            continue
        # The last two stages are at the same time, so their slopes differ by about λ times the gap.
        rise = gap = 0.0
        for x in states:
            scale = 1 / _tolerance(x.atol[lane], x.rtol, x.u[lane], x.u[lane])
            rise += (scale * (x.k[_END, lane] - x.k[_END - 1, lane])) ** 2
            apart = 0.0
            for s in range(_END):
                apart += (_A[_END, s] - _A[_END - 1, s]) * x.k[s, lane]
            gap += (scale * apart) ** 2
        lanes.strikes[lane] += rise > STIFF**2 * gap
        count, t, h = lanes.taken[lane], lanes.t[lane], lanes.h[lane]
        if count % REVIEW == REVIEW - 1:
            if count == KERNEL_TRIAL - 1:
                runs.needed[lanes.run[lane]] = min(count * runs.t_end / t, MAX_KERNEL_STEPS)
            if 2 * lanes.strikes[lane] > SAMPLE and runs.t_end - t > WORTH_SWITCHING * h:
                lanes.status[lane] = UNFINISHED
            elif count >= PATIENCE and count * runs.t_end > MAX_KERNEL_STEPS * t:
                lanes.status[lane] = TOO_LONG
            elif count % PATIENCE == PATIENCE - 1:
                gained, lanes.lapped[lane] = t - lanes.lapped[lane], t
                if PATIENCE * (runs.t_end - t) > STALLED * MAX_KERNEL_STEPS * gained:
                    lanes.status[lane] = TOO_LONG
            lanes.strikes[lane] = 0
            _allow_for_rounding(rates, runs, lanes, states, values, lane)


@_step
def _allow_for_rounding(
    rates: Any, runs: Runs, lanes: Record, states: States, values: Array, lane: int
) -> None:
    """Keep each tolerance above the effect on a step of changing the states by `NOISE`."""
    for x in states:
        x.point[lane], x.noise[lane] = x.u[lane], 0.0
    values[-1, lane] = lanes.t[lane]
    for y in states:
        y.point[lane] += np.copysign(NOISE * (abs(y.u[lane]) + y.log), y.u[lane])
        _evaluate(rates, states, values, states[0].slope)
        y.point[lane] = y.u[lane]
        for x in states:
            x.noise[lane] += lanes.h[lane] * abs(x.slope[lane] - x.k[0, lane])
    for i in range(len(states)):
        x, r = states[i], lanes.run[lane]
        factor = x.noise[lane] / runs.atol[i, r]
        # An allowance that is not needed yet would be far too large once the state has declined.
        needed = x.noise[lane] > x.rtol * abs(x.u[lane])
        factor = factor if needed and 1 < factor < np.inf else 1.0
        x.atol[lane], x.level[lane] = factor * runs.atol[i, r], factor * runs.level[i, r]


@_step
def _advance(runs: Runs, lanes: Record, states: States) -> bool:
    """Take the good steps. Say if a density was put back to zero."""
    transient, moved = runs.transient, 0
    for x in states:
        for lane in range(LANES):
            old, new, before, after = x.u[lane], x.new[lane], x.k[0, lane], x.k[_END, lane]
            good, counts = lanes.error[lane] < 1, lanes.t[lane] >= transient
            stray = good & (new < x.level[lane])  # without an extinction: the method's error
            u = 0.0 if stray else new if good else old
            least, most = min(x.low[lane], u), max(x.high[lane], u)
            x.u[lane], x.k[0, lane] = u, after if good else before
            x.low[lane], x.high[lane] = (least, most) if counts else (u, u)
            moved += stray
    return moved > 0


@_step
def _next_steps(runs: Runs, lanes: Record) -> bool:
    """Move the clocks on and choose the next steps. Say if any run has ended or stalled."""
    transient, t_end, longest, ended = runs.transient, runs.t_end, runs.longest, 0
    for lane in range(LANES):
        t, h, error, status = lanes.t[lane], lanes.h[lane], lanes.error[lane], lanes.status[lane]
        goal = _goal(transient, t_end, t)
        t = t if error >= 1 else goal if h >= goal - t else t + h
        feared = max(error, lanes.before[lane])  # one estimate can be small by accident
        factor = max(0.2, min(lanes.growth[lane], SAFETY / np.sqrt(np.sqrt(np.sqrt(feared)))))
        h = min(h * factor, longest, _goal(transient, t_end, t) - t)
        if (status == RUNNING) & (not h > 10 * EPSILON * t + 1e-300):
            status = SURVIVED if t >= t_end else UNFINISHED
        lanes.t[lane], lanes.h[lane], lanes.status[lane] = t, h, status
        lanes.growth[lane], lanes.before[lane] = (10.0, error) if error < 1 else (1.0, 0.0)
        ended += (status != RUNNING) & (lanes.run[lane] >= 0)
    return ended > 0


@_step
def _unload(runs: Runs, lanes: Record, states: States) -> None:
    """Copy out the runs that have ended or stalled."""
    for lane in range(LANES):
        r = lanes.run[lane]
        if lanes.status[lane] != RUNNING and r >= 0:
            for i in range(len(states)):
                x = states[i]
                runs.u[i, r] = x.u[lane]
                _widen(runs, i, r, x.low[lane], x.high[lane])
            if runs.needed[r] == 0:
                runs.needed[r] = max(lanes.taken[lane], 1)
            runs.t[r], runs.status[r] = lanes.t[lane], lanes.status[lane]
            lanes.run[lane], lanes.h[lane] = -1, 0.0


@_unfused
def _interpolate(lanes: Record, states: States) -> None:
    """Set each state's curve to its interpolant over the step, from all the stages."""
    for x in states:
        for lane in range(LANES):
            h, change = lanes.h[lane], x.new[lane] - x.u[lane]
            x.curve[0, lane], x.curve[1, lane] = x.u[lane], change
            x.curve[2, lane] = h * x.k[0, lane] - change
            x.curve[3, lane] = 2 * change - h * (x.k[0, lane] + x.k[_END, lane])
        for j in range(4):
            store(x.curve[4 + j], multiply_add(load(lanes.h), _weigh(x, _TAIL + j), spread(0.0)))


@_inline
def _curve(x: Record, lane: int, s: float) -> tuple[float, float]:
    """The value and slope of c0 + s (c1 + (1 - s) (c2 + s (c3 + …))), for s in [0, 1]."""
    value, slope = x.curve[TERMS - 1, lane], 0.0
    for j in range(TERMS - 2, -1, -1):
        weight, sign = (1 - s, -1.0) if j % 2 else (s, 1.0)
        value, slope = x.curve[j, lane] + weight * value, sign * value + weight * slope
    return value, slope


@_step
def _scan(x: Record, lane: int, end: float, level: float) -> tuple[float, float, float]:
    """A curve's least and greatest values on [0, `end`], and where it first falls below `level`."""
    left, (least, before) = 0.0, _curve(x, lane, 0.0)
    most = least
    for piece in range(1, PIECES + 1):
        right = end * piece / PIECES
        value, after = _curve(x, lane, right)
        below = right if value < level else np.inf
        least, most = min(least, value), max(most, value)
        if (before < 0) != (after < 0):
            turn = _root(x, lane, 1, 0.0, left, right)
            value = _curve(x, lane, turn)[0]
            below = turn if value < level else below
            least, most = min(least, value), max(most, value)
        if below < np.inf:
            return least, most, _root(x, lane, 0, level, left, below)
        left, before = right, after
    return least, most, np.inf


@_step
def _root(x: Record, lane: int, order: int, level: float, a: float, b: float) -> float:
    """Where a curve (order 0) or its slope (order 1) passes `level`, by the Illinois method."""
    at_a, at_b = _curve(x, lane, a)[order] - level, _curve(x, lane, b)[order] - level
    if (at_a < 0) == (at_b < 0):
        return a
    # An extremum's error is the square of the error in its time.
    precision = 1e-7 if order else 1e-14
    for count in range(_CHORDS + _HALVINGS):
        s = b - at_b * (b - a) / (at_b - at_a) if count < _CHORDS else (a + b) / 2
        if abs(s - b) <= precision * s:
            break
        at_s = _curve(x, lane, s)[order] - level
        a, at_a = (b, at_b) if (at_s < 0) != (at_b < 0) else (a, at_a / 2)
        b, at_b = s, at_s
    return s
