"""A model in the coordinates in which it is integrated, and the error allowed in each."""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ppkit.model import (
    CACHED_SYSTEMS,
    CLOCKED_STEPS,
    EPSILON,
    KINKS,
    LEAST_RTOL,
    LOG_ZERO,
    MATH_FUNCTIONS,
    TIME,
    Array,
    ArrayFunction,
    Coordinate,
    System,
    array_function,
    assignments,
    clocks,
    coordinates,
    define,
    derivative,
    extremes,
    rhs_function,
    sign_pattern,
    signs_at_zero,
    split_rates,
    without_zeros,
)
from ppkit.table import number

#: A logarithm's share of rtol. Its steps are longer than a density's, and with all of rtol the
#: error at the end of a run would be a few times that of ``solve_ivp``.
LOG_SHARE = 0.1

#: A harvested density keeps its relative accuracy down to this fraction of its size at the start...
DEEP = 1e-40
#: ...or to this one, if its rate at zero is a difference, whose rounding error does not shrink.
SHALLOW = 1e-3
#: One with inflow keeps it as far as floats allow, since it can come back from any depth: between
#: epidemics, the exposed and the infectious of an SEIR model feed each other at 1e-90. So does
#: a state that is not declared a population, but can never reach zero.
BOTTOMLESS = 0.0

#: No tolerance is less than the effect on a step of this relative change in the other states.
#: Without it, a state whose rate is a vanishing difference would chase its rounding error.
NOISE = 100 * EPSILON

#: A state past this is taken to grow without bound: a few more steps would overflow.
HUGE = 1e300
#: With a state below this, a rate may be zero only because it underflows.
TINY = 1e-100


@dataclass(frozen=True)
class Flow:
    """Equations in which some populations are replaced by their logarithms.

    One flow serves all parameter values with the same signs. A point ``u`` has the state first,
    and may have a column for each of many runs. An absent population has the logarithm `LOG_ZERO`.
    """

    system: System
    kinds: tuple[Coordinate, ...]
    depths: tuple[float, ...]

    @classmethod
    def of(cls, system: System, values: Array) -> "Flow":
        """The flow for these parameter values."""
        system = without_zeros(system, values)
        if not system.nonnegative:
            depths = tuple(BOTTOMLESS if kept else SHALLOW for kept in _keeps_its_sign(system))
            return cls(system, coordinates(system, values), depths)
        signs = list(signs_at_zero(system, values))
        # An inflow that waxes and wanes with the season is an inflow still.
        if None in signs and (seasons := [signs_at_zero(e, values) for e in extremes(system)]):
            for i, found in enumerate(zip(*seasons, strict=True)):
                signs[i] = 1 if signs[i] is None and {*found} <= {0, 1} else signs[i]
        depths = tuple(BOTTOMLESS if sign == 1 else DEEP if sign else SHALLOW for sign in signs)
        return cls(system, coordinates(system, values), depths)

    def serves(self, values: Array, column: int) -> NDArray[np.bool_]:
        """Which columns of parameter values have the signs of the one that this flow is for."""
        systems = (self.system, *extremes(self.system))
        signs = np.concatenate([sign_pattern(system, values) for system in systems])
        return (signs == signs[:, [column]]).all(axis=0)

    @cached_property
    def logs(self) -> NDArray[np.bool_]:
        """Which states are followed as logarithms."""
        return np.array([kind == Coordinate.LOG for kind in self.kinds])

    @property
    def watched(self) -> NDArray[np.bool_]:
        """Which states are populations that a step could carry below zero."""
        return ~self.logs & self.system.nonnegative

    @property
    def sudden(self) -> NDArray[np.bool_]:
        """Which populations a kink or a clock may begin to feed from nothing.

        No step over that moment has a small relative error, however short it is.
        """
        return self.watched & bool(clocks(self.system) or _has_kinks(self.system))

    def longest_step(self, t_end: float, max_step: float) -> float:
        """The reader's bound on a step, or a shorter one that cannot pass over a season."""
        return min(max_step, t_end / CLOCKED_STEPS) if clocks(self.system) else max_step

    @property
    def limits(self) -> Array:
        """The size of each coordinate past which its state is taken to grow without bound."""
        return np.where(self.logs, np.log(HUGE), HUGE)

    def without(self, index: int) -> "Flow":
        """The flow in which this population, once absent, stays so."""
        return replace(self, kinds=(*self.kinds[:index], Coordinate.LOG, *self.kinds[index + 1 :]))

    def encode(self, state: Array) -> Array:
        """The point that stands for these densities."""
        u, logs = np.array(state, dtype=float), self.logs
        with np.errstate(divide="ignore"):
            u[logs] = np.maximum(np.log(u[logs]), LOG_ZERO)
        return u

    def decode(self, u: Array) -> Array:
        """The densities at a point."""
        state, logs = np.array(u, dtype=float), self.logs
        with np.errstate(over="ignore", under="ignore"):
            state[logs] = np.exp(state[logs])
        return np.maximum(state, 0.0) if self.system.nonnegative else state

    def rates(self, values: Array) -> Callable[[float, Array], Array]:
        """The rates of the coordinates as ``f(t, u)``, with NaN or infinity where undefined."""
        quick, forgiving = _functions(self)
        numbers = values.tolist()

        def evaluate(t: float, u: Array) -> Array:
            try:
                return np.array(quick(*u.tolist(), *numbers, float(t)))
            except (ArithmeticError, ValueError):
                with np.errstate(all="ignore"):
                    return np.array(forgiving(*u, *values, np.float64(t)))

        return evaluate

    def source(self) -> tuple[list[int], list[str], list[str]]:
        """Python in the coordinates ``u0…``, the parameters ``p0…`` and the time ``t``.

        Returns the logarithms whose densities ``v0…`` must be defined first, some lines, and the
        rates. The caller holds still a logarithm that is at `LOG_ZERO`.
        """
        split = split_rates(self.system)
        logs = self.logs
        rates = [split.per_capita[i] if log else split.total[i] for i, log in enumerate(logs)]
        used = set().union(*(rate.free_symbols for rate in rates))
        names = {p: f"p{j}" for j, p in enumerate(self.system.parameters)} | {TIME: "t"}
        lines = []
        for i, (x, log_x) in enumerate(zip(self.system.states, split.logs, strict=True)):
            own, other = (log_x, x) if logs[i] else (x, log_x)
            names |= {own: f"u{i}", other: f"v{i}"}
            if other in used and not logs[i]:
                # The step that ends a run passes zero, and needs rates that are continuous there.
                lines.append(f"v{i} = log(abs(u{i})) if u{i} != 0 else {LOG_ZERO}")
        shared, results = assignments(rates, names)
        needed = [i for i, x in enumerate(self.system.states) if logs[i] and x in used]
        return needed, lines + shared, results

    def tolerances(
        self, state: Array, values: Array, t_end: float, rtol: float
    ) -> tuple[Array, Array]:
        """The absolute and relative error that a step may make in each coordinate.

        A state's size is its start, or what its rate at zero would add by `t_end` if that is less,
        so the answer does not depend on the units. One that starts at zero borrows the least start.
        """
        size = np.where(state != 0, np.abs(state), np.inf)
        size = np.where(state != 0, size, size.min(axis=0))
        systems = (self.system, *extremes(self.system))
        with np.errstate(all="ignore"):
            supply = np.fmax.reduce([abs(_at_zero(s)(state, values, 0)) for s in systems]) * t_end
        size = np.where(supply > 0, np.minimum(size, supply), size)
        size[np.isinf(size)] = 1.0
        atol = np.maximum(rtol * (size.T * self.depths).T, 1 / HUGE)
        atol[self.logs] = LOG_SHARE * rtol
        # A logarithm gets the least relative tolerance, so that its error is absolute.
        return atol, np.where(self.logs, LEAST_RTOL, rtol)

    def rests(self, state: Array, values: Array) -> Any:
        """Whether each start is exactly an equilibrium. Its logarithm, being rounded, is not."""
        still = (rhs_function(self.system)(state, values) == 0).all(axis=0)
        still &= ((state == 0) | (np.abs(state) > TINY)).all(axis=0)
        if not still.any() or self.system.rhs.has(TIME):
            return np.zeros_like(still)
        return still & (_uncancelled(self.system)(state, values) == 0).all(axis=0)

    def undefined(
        self, state: Array, values: Array, t: float = 0.0, held: Container[int] = ()
    ) -> str:
        """Say which rate has no value at `state`, if any, apart from those `held` at zero."""
        bad = ~np.isfinite(self.rates(values)(t, self.encode(state)))
        if not state.all():
            # An absent population needs only that its rate tends to zero, as x*log(x) does.
            densities = replace(self, kinds=(Coordinate.INFLOW,) * len(state))
            written = rhs_function(self.system)(state, values, t)
            absent = self.logs & (state == 0)
            bad |= ~absent & ~np.isfinite(written)
            if not np.isfinite(written[absent]).all():
                limit = densities.rates(values)(t, state)
                bad |= absent & ~np.isfinite(written) & (limit != 0)
        for i in np.flatnonzero(bad):
            if i not in held:
                when = f"t = {number(t)}, " if self.system.rhs.has(TIME) else ""
                where = when + self.describe(state)
                return f"the rate of {self.system.states[i]} is undefined at {where}"
        return ""

    def describe(self, state: Array) -> str:
        """A state in words, for a message."""
        pairs = zip(self.system.states, state, strict=True)
        return ", ".join(f"{x} = {number(value)}" for x, value in pairs)


@lru_cache(maxsize=CACHED_SYSTEMS)
def _functions(flow: Flow) -> tuple[Callable[..., Any], Callable[..., Any]]:
    """The rates on floats, which is quick but raises, and on NumPy's scalars, which does not."""
    needed, lines, results = flow.source()
    lines = [*(f"v{i} = exp(u{i})" for i in needed), *lines]
    for i in np.flatnonzero(flow.logs):
        results[i] = f"({results[i]} if u{i} > {LOG_ZERO} else 0.0)"
    names = [f"u{i}" for i in range(len(results))]
    names += [f"p{j}" for j in range(len(flow.system.parameters))] + ["t"]
    lines.append(f"return [{', '.join(results)}]")
    return define(", ".join(names), lines, MATH_FUNCTIONS), define(", ".join(names), lines)


@lru_cache(maxsize=CACHED_SYSTEMS)
def _has_kinks(system: System) -> bool:
    return bool(system.rhs.has(*KINKS))


@lru_cache(maxsize=CACHED_SYSTEMS)
def _keeps_its_sign(system: System) -> tuple[bool, ...]:
    """Whether each rate vanishes with its state, and has a finite slope there."""
    rates = zip(system.states, system.rhs, split_rates(system).at_zero, strict=True)
    return tuple(
        at_zero == 0 and not derivative(rate, x).subs(x, 0).has(sp.nan, sp.zoo, sp.oo, -sp.oo)
        for x, rate, at_zero in rates
    )


@lru_cache(maxsize=CACHED_SYSTEMS)
def _uncancelled(system: System) -> ArrayFunction:
    """The rates in a form that keeps its digits: as written, 1 - exp(-x) is zero at 1e-20."""
    split = split_rates(system)
    logs = {log: sp.log(x) for x, log in zip(system.states, split.logs, strict=True)}
    return array_function(system, [rate.xreplace(logs) for rate in split.total])


@lru_cache(maxsize=CACHED_SYSTEMS)
def _at_zero(system: System) -> ArrayFunction:
    return array_function(system, list(split_rates(system).at_zero))
