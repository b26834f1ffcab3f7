"""The one thing that ppkit takes from SciPy without its documentation's leave."""

import numpy as np
import pytest
from scipy.integrate import DOP853


def test_scipy_still_has_the_undocumented_tables_that_the_kernel_copies():
    cause = "SciPy has changed DOP853's undocumented tables, which ppkit/integrate/kernel.py reads"
    shapes = {"A": (12, 12), "B": (12,), "C": (12,), "E3": (13,), "E5": (13,), "D": (4, 16)}
    for name, shape in (shapes | {"A_EXTRA": (3, 16), "C_EXTRA": (3,)}).items():
        assert np.shape(getattr(DOP853, name, None)) == shape, f"{cause}: {name}"
    from ppkit.integrate.kernel import _A, _C

    assert _A[:16].sum(axis=1) == pytest.approx(_C, abs=1e-13), cause
    powers = _C[:, None] ** np.arange(8)
    assert _A[12] @ powers == pytest.approx(1 / np.arange(1, 9)), cause
    # The estimates of error, and the last terms of the interpolant, vanish for low powers of t.
    for rows, order in ((_A[16], 5), (_A[17], 3), (_A[18:], 3)):
        assert rows @ powers[:, :order] == pytest.approx(0, abs=1e-11), cause
    assert np.abs([_A[16] @ powers[:, 5], _A[17] @ powers[:, 3]]).min() > 1e-5, cause
