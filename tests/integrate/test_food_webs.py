"""Random food webs: every form of the rates agrees, and so does every integrator."""

import ctypes

import numba
import numpy as np
import pytest
import sympy as sp
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import ppkit as pp
from ppkit.integrate.compiled import compiled_rates
from ppkit.integrate.exponential import exp
from ppkit.integrate.flow import Flow
from ppkit.integrate.lanes import LANES, empty_lanes
from ppkit.integrate.rows import load, multiply_add, spread, store
from ppkit.model.codegen import rhs_function

GROWTH = [
    "{x}*(1 - {x}/{k})",
    "{x}*(1 - ({x}/2)^{k})",
    "{x}*log({k}/{x})",
    "{x}*(1 - {x}/2)*({x} - {k}/10)",
]
RESPONSES = [
    "{k}*{x}",
    "{x}/({k} + {x})",
    "{x}^2/({k} + {x}^2)",
    "{x}/({k} + {x} + {x}^2)",
    "{x}/({k} + {x} + {y})",
    "{x}/({k}*{y} + {x})",
    "(1 - exp(-{k}*{x}))",
    "tanh({k}*{x})",
]


def seeded(examples):
    phases = [Phase.generate]  # shrinking would compile a model for each try
    return settings(max_examples=examples, derandomize=True, deadline=None, phases=phases)


def random_web(rng):
    """Two to four species, each after the first eating an earlier one; the last is harvested."""
    names, values = "wxyz"[: rng.integers(2, 5)], {"H": 0.05}

    def parameter(low=0.5, high=2):
        values[name := f"k{len(values)}"] = round(rng.uniform(low, high), 2)
        return name

    rates = {"w": rng.choice(GROWTH).format(x="w", k=parameter())}
    for i, predator in enumerate(names[1:], 1):
        prey = names[rng.integers(i)]
        eaten = f"{predator}*{rng.choice(RESPONSES).format(x=prey, y=predator, k=parameter())}"
        rates[prey] += f" - {eaten}"
        rates[predator] = f"{parameter()}*{eaten} - {parameter(0.1, 0.4)}*{predator}"
    rates[names[-1]] += " - H"
    return pp.Model(rates, values), rng.uniform(0.2, 1.5, len(names))


webs = st.integers(0, 10**6).map(np.random.default_rng).map(random_web)


@seeded(6)
@given(webs)
def test_sympy_numpy_python_and_numba_agree_on_the_rates(web):
    m, state = web
    point = dict(zip(m.system.states, map(sp.Float, state), strict=True))
    expected = [float(rate.xreplace(point)) for rate in m.exact_rhs()]
    flow = Flow.of(m.system, m.values())
    u, weights = flow.encode(state), np.where(flow.logs, state, 1)
    _, states, values = empty_lanes(len(u), len(m.values()))
    states["point"], states["density"] = u[:, None], np.array(state)[:, None]
    values[:-1] = m.values()[:, None]
    compiled_rates(flow).ctypes(
        *(
            t.ctypes.data_as(ctypes.POINTER(ctypes.c_double))
            for t in (states, values, states["slope"])
        )
    )
    for rates in (
        rhs_function(m.system)(state, m.values()),
        weights * flow.rates(m.values())(0, u),
        *(weights * states["slope"].T),
    ):
        np.testing.assert_allclose(rates, expected, rtol=1e-12, atol=1e-14)


@seeded(6)
@given(webs)
def test_sweep_agrees_with_simulate_and_simulate_with_scipy(web):
    m, start = web
    quotas, t_end, transient = [0, 0.01, 2], 15, 0.01
    swept = pp.sweep(m, start, t_end, over={"H": quotas}, transient=transient)
    assert np.isnan(swept.extinction_time[0]) and swept.extinction_time[2] < t_end
    for i, quota in enumerate(quotas):
        model = m.with_params(H=quota)
        run = pp.simulate(model, start, t_end)
        np.testing.assert_allclose(swept.final[:, i], run.y[:, -1], rtol=1e-5)
        np.testing.assert_allclose(swept.extinction_time[i], run.extinction_time or np.nan, 1e-6)
        fine = pp.simulate(model, start, t_end, t_eval=np.linspace(transient, run.t[-1], 30_000)).y
        np.testing.assert_allclose(swept.minimum[:, i], fine.min(axis=1), rtol=1e-5, atol=1e-9)
        np.testing.assert_allclose(swept.maximum[:, i], fine.max(axis=1), rtol=1e-5)
    # The plain equations, up to just before the last run's extinction.
    rates = sp.lambdify([sp.Dummy(), m.system.states], list(model.exact_rhs()))
    plain = solve_ivp(rates, (0, run.t[-2]), start, rtol=1e-10, atol=1e-12)
    np.testing.assert_allclose(run.y[:, -2], plain.y[:, -1], rtol=1e-6, atol=1e-8)


def test_the_kernels_exponential_is_the_c_librarys_to_rounding():
    xs = np.concatenate([np.linspace(-708, 709, 5001), np.linspace(-1, 1, 5001)])
    compiled = numba.vectorize(lambda x: exp(x))
    np.testing.assert_allclose(compiled(xs), np.exp(xs), rtol=2 * np.finfo(float).eps)
    edges = [-np.inf, -1e300, -800.0, 0.0, 800.0, np.inf, np.nan]
    with np.errstate(all="ignore"):
        np.testing.assert_equal(compiled(np.array(edges)), [0, 0, 0, 1, np.inf, np.inf, np.nan])


def chain(n):
    rates = {f"x{i}": f"x{i}*(r - x{i} - x{(i + 1) % n}/2)" for i in range(n)}
    return pp.Model(rates, {"r": 1})


def test_a_web_of_fifty_species_simulates_and_sweeps():
    start = np.linspace(0.1, 1, 50)
    assert pp.simulate(chain(50), start, 99).y[:, -1] == pytest.approx(2 / 3)
    assert pp.sweep(chain(50), start, 99, over={"r": [1, 3]}).final / [1, 3] == pytest.approx(2 / 3)


def test_too_many_states_are_refused_with_the_limit():
    m, start = chain(101), [1] * 101
    with pytest.raises(pp.ModelError, match="101 states, and the limit for a sweep is 100"):
        pp.sweep(m, start, 1, over={"r": [1]})
    with pytest.raises(pp.ModelError, match="101 states, and the limit for an explorer is 100"):
        pp.explore(m, {}, starts=[start], t_end=1)


def test_numba_still_compiles_the_kernels_rows():
    @numba.njit
    def update(a, b):
        store(a, multiply_add(spread(3.0), load(a), load(b)))

    a, b = np.random.default_rng(0).integers(-99, 99, (2, LANES)).astype(float)
    expected = 3 * a + b
    update(a, b)
    assert (a == expected).all(), "Numba has changed what ppkit/integrate/rows.py builds on"
