"""Look for a simple point that meets some conditions: in floats first, and then exactly."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, reduce
from typing import Any

import numpy as np
import sympy as sp

from ppkit.claims.exactness import Point
from ppkit.claims.statements.elimination import Branch
from ppkit.claims.statements.signs import COMPARE, UNDEFINED, Positive, Sign, number

# The values drawn, and in order the number of them in use and of draws. The simplest come first.
_VALUES = [
    sp.Rational(text)
    for text in (
        *("1", "2", "1/2", "3", "4", "1/3", "1/4", "5", "1/5", "10", "1/10", "3/2", "2/3", "3/4"),
        *("20", "1/20", "9/10", "11/10", "100", "1/100", "1000", "1/1000"),
    )
]
_TABLE = np.array(_VALUES, dtype=float)
_STAGES = ((1, 16), (2, 256), (4, 1024), (7, 2048), (14, 4096), (22, 8192))
# Floats this close, against their size, may be equal. The exact check has the last word.
_TIE = 1e-11
# The points of one stage that are checked exactly.
_VERIFIED = 12
# A draw that makes a power this large is dropped, since its exact value may have no end of digits.
_HUGE, _OVERFLOW = 1e100, "overflow"
_UNDEFINED = frozenset(UNDEFINED)  # quicker to search

_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    sp.Add: lambda *terms: sum(terms),
    sp.Mul: lambda *factors: reduce(np.multiply, factors),
    sp.Pow: lambda base, power: (np.emath.power if np.any(power.real % 1) else np.power)(
        base, power
    ),
    sp.Min: lambda *terms: reduce(np.minimum, terms),
    sp.Max: lambda *terms: reduce(np.maximum, terms),
    sp.Abs: np.abs,
    sp.re: np.real,
    sp.im: np.imag,
    sp.sign: lambda z: np.sign(np.real(z)),
    sp.Heaviside: lambda z, *_: np.heaviside(np.real(z), 0.5),
    sp.log: np.emath.log,
    **{getattr(sp, name): getattr(np, name) for name in ("exp", "tanh", "sin", "cos")},
}


def samples(
    branch: Branch,
    variables: Sequence[sp.Symbol],
    positive: Positive,
    facts: Sequence[Sign],
    denied: Sequence[Sequence[Sign]],
) -> Iterator[Point]:
    """Points of the branch that meet the `facts` and break each group of `denied`, exactly.

    The draws are fixed, so that every run and every machine shows the same point.
    """
    solved = dict(branch.solved)
    free = [s for s in variables if s not in solved]
    facts = [*facts, *(Sign(s, ">") for s in solved if s in positive)]
    only_equations = {sign.op for group in denied for sign in group} == {"="}

    def hits(indices: Any, signs: Any) -> Any:
        values: dict[Any, Any] = dict(zip(free, _TABLE[indices] * signs, strict=True))
        with np.errstate(all="ignore"):
            values |= {s: _floats(formula, values) for s, formula in solved.items()}
            met = np.ones(indices.shape[1], bool)
            for fact in facts:
                met &= _truths(fact, values)
                if not met.any():
                    return np.flatnonzero(met)
            for group in denied:
                met &= ~reduce(np.logical_and, (_truths(s, values) for s in group), np.True_)
        return np.flatnonzero(met & ~values.get(_OVERFLOW, np.False_))

    for indices, signs in _draws(len(free)):
        signs = signs.copy()
        signs[[s in positive for s in free]] = 1
        found = hits(indices, signs)
        found = found[np.argsort(indices[:, found].sum(axis=0), kind="stable")][: 8 * _VERIFIED]
        indices, signs = indices[:, found], signs[:, found]
        for row in np.flatnonzero(indices.any(axis=1)):
            simpler = indices.copy()
            simpler[row] = 0
            indices[row, hits(simpler, signs)] = 0
        points = []
        columns = dict.fromkeys(zip(map(tuple, indices.T), map(tuple, signs.T), strict=True))
        for column, turns in list(columns)[:_VERIFIED]:
            point = {s: _VALUES[i] * int(k) for s, i, k in zip(free, column, turns, strict=True)}
            points.append(point | {s: formula.xreplace(point) for s, formula in solved.items()})
        verified = False
        for point in sorted(points, key=lambda point: len(str(list(point.values())))):
            if meets(point, facts, denied):
                verified = True
                yield point
        # Only rounding broke these equations, and wider draws would bring more of it.
        if only_equations and points and not verified and all(meets(p, facts, ()) for p in points):
            return


@lru_cache(32)
def _draws(size: int) -> list[tuple[Any, Any]]:
    """For each stage, the indices into the values and the signs, with a row for each variable."""
    draw = np.random.RandomState(0)  # its stream is frozen, unlike that of default_rng
    return [
        (
            draw.randint(choices, size=(size, count)).astype(np.int8),
            draw.choice([1, 1, -1, 0], size=(size, count)).astype(np.int8),
        )
        for choices, count in (_STAGES if size else ((1, 1),))
    ]


def meets(point: Point, facts: Sequence[Sign], denied: Sequence[Sequence[Sign]]) -> bool:
    """Whether the point is real, meets the `facts` and breaks each group of `denied`."""
    values = [number(value, {}) for value in point.values()]
    return (
        all(value is not None and value.is_real for value in values)
        and all(fact.at(point) for fact in facts)
        and not any(all(sign.at(point) for sign in group) for group in denied)
    )


def _truths(sign: Sign, values: dict[Any, Any]) -> Any:
    terms = [*sp.Add.make_args(sign.left), *sp.Add.make_args(sign.right)]
    tie = _TIE * sum(np.abs(_floats(term, values)) for term in terms)
    gap = _floats(sign.left, values) - _floats(sign.right, values)
    defined = np.isfinite(gap) & ((not sign.ordering) | (np.abs(np.imag(gap)) <= tie))
    size = np.real(gap) if sign.ordering else np.abs(gap)
    return defined & COMPARE[sign.op](np.where(np.abs(size) <= tie, 0, size), 0)


def _floats(formula: sp.Expr, values: dict[Any, Any]) -> Any:
    """The formula at every draw, complex only if it must be. `values` keeps each part."""
    if formula not in values:
        if formula in _UNDEFINED or (formula.args and formula.func not in _FUNCTIONS):
            values[formula] = np.float64(np.nan)
        elif not formula.args:
            values[formula] = np.complex128(1j) if formula is sp.I else np.float64(formula)
        else:
            parts = [_floats(part, values) for part in formula.args]
            value = _FUNCTIONS[formula.func](*parts)
            if formula.is_Add:  # a sum that cancels is 0, and its rounding error has no sign
                value = np.where(np.abs(value) <= _TIE * sum(map(np.abs, parts)), 0, value)
            if formula.is_Pow or formula.func is sp.exp:
                huge = ~(np.abs(value) < _HUGE) & np.isfinite(parts[0]) & (parts[0] != 0)
                values[_OVERFLOW] = values.get(_OVERFLOW, np.False_) | huge
            if formula.is_Pow or formula.func is sp.log:  # or else 1/(1/0) would be 0
                value = np.where(np.isfinite(value), value, np.nan)
            values[formula] = value
    return values[formula]
