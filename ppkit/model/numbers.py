"""Numbers as readers give them, checked and made exact."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Rational, Real
from typing import Any

import numpy as np
import sympy as sp

from ppkit.errors import ModelError

DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"

# Every number ends up in double precision, whose range this stays just inside.
MAX_DECADES = 300
# Far more than anyone types, and few enough for exact arithmetic to stay quick.
MAX_DIGITS = 1000

# The spacing of doubles at 1.
EPSILON = float(np.finfo(float).eps)
# The logarithm of the largest number, rounded down.
LOG_LIMIT = float(math.floor(MAX_DECADES * math.log(10)))


def exact(value: Any, what: str) -> sp.Rational:
    """The rational number that `value` stands for: 0.1 is 1/10, not the double nearest to it.

    An irrational SymPy constant is rounded to double precision. `what` names the value in errors.

    >>> exact(0.1, "c"), exact("8/3", "b")
    (1/10, 8/3)
    """
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, sp.Expr) and value.is_number and not value.is_Rational:
        value = float(value) if value.is_extended_real else math.nan
    if isinstance(value, bool) or not isinstance(value, str | Decimal | Real):
        raise ModelError(f"{what} must be one real number, not {brief(value)}")
    if isinstance(value, Rational):
        result = sp.Rational(int(value.numerator), int(value.denominator))
    elif isinstance(value, str):
        result = _from_text(value, what)
    elif math.isfinite(value):
        result = _from_text(str(value), what)
    else:
        raise ModelError(f"{what} must be a finite real number, not {value}")
    check_size(result, what)
    return result


def check_size(value: sp.Rational, what: str) -> None:
    """Refuse a number that overflows a double, or that has too many digits to work with."""
    if abs(value.p) > value.q * 10**MAX_DECADES:
        raise ModelError(f"{what} is too large: the limit on numbers is 1e{MAX_DECADES}")
    if value.q > 10**MAX_DIGITS:
        raise ModelError(f"{what} is too long: the limit on a number is {MAX_DIGITS} digits")


@lru_cache(256)
def _from_text(text: str, what: str) -> sp.Rational:
    match = re.fullmatch(
        rf"([-+]?{DECIMAL})(?:\s*/\s*({DECIMAL}))?", text.strip().replace("−", "-")
    )
    if match is None:
        hint = "; write the decimal comma as a point" if re.search(r"\d,\d", text) else ""
        raise ModelError(f"{what} must be a number, not {brief(text)}{hint}")
    top, bottom = (_decimal(part or "1", what) for part in match.groups())
    if bottom == 0:
        raise ModelError(f"{what} divides by zero")
    return sp.Rational(top / bottom)


def _decimal(text: str, what: str) -> Fraction:
    # Checked on the text, since merely building 1e999999999 exactly would take minutes.
    power = text.lower().partition("e")[2]
    if len(text) > MAX_DIGITS or abs(int(power or 0)) > MAX_DIGITS:
        raise ModelError(
            f"{what} is out of range: the limits on a number are 1e{MAX_DECADES} "
            f"and {MAX_DIGITS} digits"
        )
    return Fraction(text)


def brief(value: Any) -> str:
    """`value` as an error message can quote it."""
    text = repr(value)
    return text if len(text) <= 40 else f"{text[:37]}..."
