"""Grids, extrema, failures, progress and memory."""

import _thread
import math
import multiprocessing
import os
import sys
import threading
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress

import numba
import numpy as np
import pytest
from scipy.optimize import brentq
from tqdm import tqdm

import ppkit as pp
from ppkit.integrate import batch, kernel
from ppkit.integrate import sweep as sweep_module

pytestmark = pytest.mark.filterwarnings("error")

QUOTA = pp.Model("x' = x*(1 - x) - H")
PAIR = pp.Model("x' = x*(0.1 - 0.02y); y' = y*(0.02x - 0.4)")


@pytest.fixture(params=["Numba", "no Numba"])
def either_way(request, monkeypatch):
    if request.param == "no Numba":
        monkeypatch.setitem(sys.modules, "numba", None)


def test_the_axes_are_in_the_order_given(either_way):
    m = pp.Model("x' = -a*x; y' = b", {"a": 9, "b": 1})
    a, x, b = np.array([1, 0, 2]), np.array([0, 5]), np.array([3, 4, 0, 1])
    result = pp.sweep(m, {"y": 7}, 2, over={"a": a, "x": x, "b": b})
    assert result.states == ("x", "y") and list(result.over) == ["a", "x", "b"]
    assert result.final.shape == result.minimum.shape == result.maximum.shape == (2, 3, 2, 4)
    a, x, b = np.meshgrid(a, x, b, indexing="ij")
    np.testing.assert_allclose(result.final, [x * np.exp(-2 * a), 7 + 2 * b], rtol=1e-9)
    assert np.isnan(result.extinction_time).all() and result.failures == {}


def test_each_run_of_many_batches_lands_in_its_place(monkeypatch):
    monkeypatch.setattr(sweep_module, "BATCH", 100)
    quotas, starts = np.linspace(0.3, 2, 41), np.linspace(0, 3, 29)
    result = pp.sweep(QUOTA, None, 100, over={"H": quotas, "x": starts})
    w = np.sqrt(quotas - 0.25)[:, None]
    expected = (np.arctan((starts - 0.5) / w) + np.arctan(0.5 / w)) / w
    np.testing.assert_allclose(result.extinction_time, expected, rtol=1e-6, atol=1e-12)


def test_the_answer_does_not_depend_on_the_threads(monkeypatch):
    results = []
    for threads in (1, 3):
        monkeypatch.setattr(sweep_module, "_threads", lambda threads=threads: threads)
        results.append(pp.sweep(PAIR, (1, 100), 300, over={"x": np.linspace(1, 100, 70)}))
    for name in ("final", "minimum", "maximum"):
        np.testing.assert_array_equal(*(getattr(result, name) for result in results))


@pytest.mark.parametrize("longest", ["first", "last"])
def test_threads_that_share_a_batch_leave_no_run_out(monkeypatch, longest):
    monkeypatch.setattr(sweep_module, "_threads", lambda: 8)
    monkeypatch.delattr(batch.Batch, "_resume")  # or SciPy would take what the kernel had missed
    rates = np.linspace(0, 3, 20_001)[:: 1 if longest == "last" else -1]
    result = pp.sweep(pp.Model("x' = r*x*(1 - x)", {"r": 1}), [0.1], 3, over={"r": rates})
    np.testing.assert_allclose(result.final[0], 1 / (1 + 9 * np.exp(-3 * rates)), rtol=1e-7)


def test_extrema_are_those_of_the_solution(either_way):
    # The first integral is a sum, so each species is at an extreme when the other is at rest.
    def extremes(part, rest, level):
        return [brentq(lambda u: part(math.exp(u)) - level, math.log(rest), e) for e in (-99, 9)]

    def prey(x):
        return 0.02 * x - 0.4 * math.log(x)

    def predator(y):
        return 0.02 * y - 0.1 * math.log(y)

    total = prey(100) + predator(100)
    logs = [extremes(prey, 20, total - predator(5)), extremes(predator, 5, total - prey(20))]
    result = pp.sweep(PAIR, (100, 100), 600, over={"x": [100]}, transient=200)
    found = np.hstack([result.minimum, result.maximum])
    np.testing.assert_allclose(found, np.exp(logs), rtol=1e-6)


def test_each_of_many_runs_gets_its_own_extrema_in_whichever_order_they_come():
    # x = 1 + a sin(w t), which dies where a > 1, and y = e^(x - 1). The faster runs are the longer.
    m = pp.Model("x' = a*w*cos(w*t); y' = y*a*w*cos(w*t)")
    w, a = np.geomspace(1, 300, 37), np.array([0.1, 0.5, 0.9, 1.3])
    found = pp.sweep(m, (1, 1), 7, over={"w": w, "a": a})
    for extreme, x in (found.minimum, np.maximum(1 - a, 0)), (found.maximum, 1 + a):
        expected = np.broadcast_to(np.array([x, np.exp(x - 1)])[:, None], extreme.shape)
        np.testing.assert_allclose(extreme, expected, rtol=1e-5)
    np.testing.assert_allclose(found.extinction_time[:, 3], (np.pi + np.arcsin(1 / 1.3)) / w, 1e-6)
    backwards = pp.sweep(m, (1, 1), 7, over={"w": w[::-1], "a": a})
    for name in "final", "minimum", "maximum":
        np.testing.assert_array_equal(getattr(backwards, name)[:, ::-1], getattr(found, name))


def test_extrema_start_exactly_at_the_end_of_the_transient(either_way):
    m = pp.Model("x' = -1; y' = -y")
    result = pp.sweep(m, (1, 1), 5, over={"x": [1, 3, 9]}, transient=2)
    nan, e = np.nan, np.exp
    np.testing.assert_allclose(result.extinction_time, [1, 3, nan])
    np.testing.assert_allclose(result.final, [[0, 0, 4], e([-1, -3, -5])])
    np.testing.assert_allclose(result.minimum, [[nan, 0, 4], e([nan, -3, -5])])
    np.testing.assert_allclose(result.maximum, [[nan, 1, 7], e([nan, -2, -2])])
    last = pp.sweep(m, (1, 1), 5, over={"x": [9]}, transient=5)
    np.testing.assert_allclose([last.minimum, last.maximum], [last.final] * 2)


def test_only_stiff_runs_go_to_scipy_and_they_keep_their_extrema(monkeypatch):
    resumed, steps = [], batch.steps
    monkeypatch.setattr(batch, "steps", lambda *args: resumed.append(args[1][0]) or steps(*args))
    # y = (e^(-t) - e^(-kt)) k/(k - 1), which peaks at k^(-1/(k - 1)).
    k = np.array([2, 1e7, 3])
    result = pp.sweep(pp.Model("x' = -x; y' = k*(x - y)"), (1, 0), 10, over={"k": k})
    assert resumed == [1e7]
    np.testing.assert_allclose(result.maximum[1], k ** (-1 / (k - 1)), rtol=1e-7)
    expected = (np.exp(-10) - np.exp(-10 * k)) * k / (k - 1)
    np.testing.assert_allclose(result.final[1], expected, rtol=1e-7)


def test_a_failed_run_is_reported_with_its_point_and_the_others_are_kept(either_way):
    m = pp.Model("x' = x^2/K")
    with pytest.warns(RuntimeWarning, match="3 of 6 runs failed.* at K = 1, x = 1: x grows"):
        result = pp.sweep(m, None, 2, over={"K": [1, 0, -1], "x": [0.25, 1]})
    assert list(result.failures) == [(0, 1), (1, 0), (1, 1)]
    assert result.failures[1, 0].startswith("at K = 0, x = 0.25: the rate of x is undefined")
    np.testing.assert_allclose(result.final[0], [[0.5, np.nan], [np.nan] * 2, [1 / 6, 1 / 3]])
    assert (np.isnan(result.minimum) == np.isnan(result.final)).all()
    assert np.isnan(result.extinction_time).all()
    assert repr(result) == "<Sweep over K, x: 3×2 runs, 3 failed>"
    assert "<td>K</td><td>3</td><td>−1</td><td>1</td>" in result._repr_html_()


def test_runs_at_rest_keep_their_places_among_the_others(either_way):
    starts = np.tile([0.2, 0.3, 0.4], 15)
    result = pp.sweep(pp.Model("x' = x*(1 - x)*(x - 0.3)"), None, 300, over={"x": starts})
    fates = np.tile([0, 0.3, 1], 15)
    expected = fates, np.minimum(starts, fates), np.maximum(starts, fates)
    found = np.vstack([result.final, result.minimum, result.maximum])
    np.testing.assert_allclose(found, expected, atol=1e-7)


def test_a_run_that_sticks_on_a_threshold_half_way_is_given_up_at_once():
    with pytest.warns(RuntimeWarning, match="given up at t = 1"):
        result = pp.sweep(
            pp.Model("x' = (1 - x)/abs(1 - x)"), None, 2, over={"x": [2, 4]}, rtol=1e-12
        )
    assert result.final[0, 1] == pytest.approx(2)


def test_a_run_that_would_never_end_is_given_up():
    with pytest.warns(RuntimeWarning, match="at x = 100: the run would take more than 100,000,000"):
        result = pp.sweep(PAIR, (100, 100), 1e15, over={"x": [100, 0]})
    assert result.final[:, 1].tolist() == [0, 0]


@pytest.mark.parametrize("rate", [1, 1e6], ids=["smooth", "stiff"])
def test_a_sweep_that_would_never_end_is_refused(rate, monkeypatch):
    monkeypatch.setattr(batch, "SCIPY_TRIAL", 200)
    m = pp.Model("x' = x*(1 - y); y' = y*(x - 1); z' = k*(x - z)", {"k": rate})
    over = dict.fromkeys("xy", np.linspace(2, 3, 30))
    with pytest.raises(pp.ModelError, match="about 900 runs .* the limit on all steps"):
        pp.sweep(m, {"z": 1}, 1e12, over=over)
    assert not any(t.name.startswith("ppkit-sweep") for t in threading.enumerate())


def test_a_small_sweep_is_refused_once_its_whole_sample_is_given_up(monkeypatch):
    monkeypatch.setattr(sweep_module, "_threads", lambda: 1)
    with pytest.raises(pp.ModelError, match="about 200 runs .* steps of one run is 100,000,000"):
        pp.sweep(PAIR, (1, 100), 1e15, over={"x": np.linspace(50, 100, 200)})


def test_only_a_long_sweep_shows_a_bar_and_only_on_stderr(monkeypatch, capsys):
    def output():
        pp.sweep(QUOTA, [1], 1, over={"H": [1, 2, 3]})
        return tuple(capsys.readouterr())

    monkeypatch.delenv("TQDM_DISABLE", raising=False)
    monkeypatch.setattr(sweep_module, "LONG", 1e6)
    assert output() == ("", "")
    monkeypatch.setattr(sweep_module, "LONG", 0)
    out, err = output()
    assert out == "" and "/3" in err
    monkeypatch.setenv("TQDM_DISABLE", "1")
    assert output() == ("", "")


def test_an_interrupt_stops_the_threads_in_the_middle_of_a_run(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(tqdm, "update", interrupt)
    with pytest.raises(KeyboardInterrupt):  # an hour's work, were it to go on
        pp.sweep(PAIR, (1, 100), 1e8, over={"x": np.linspace(50, 100, 200)})
    assert not any(t.name.startswith("ppkit-sweep") for t in threading.enumerate())


def test_an_interrupt_is_heard_while_the_rates_compile(monkeypatch):
    heard = threading.Event()

    def compile_until_heard(*_):
        _thread.interrupt_main()
        with suppress(KeyboardInterrupt):  # as a callback of the compiler does
            heard.wait(30)

    monkeypatch.setattr(batch.Batch, "compile", compile_until_heard)
    with pytest.raises(KeyboardInterrupt):
        pp.sweep(QUOTA, [1], 1, over={"H": [1]})
    heard.set()


def test_memory_grows_with_the_grid_by_little_more_than_the_result_and_not_with_time(monkeypatch):
    def peak(runs, t_end):
        over = {"x": np.linspace(50, 100, runs)}
        tracemalloc.start()
        pp.sweep(PAIR, (1, 100), t_end, over=over)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    monkeypatch.setattr(sweep_module, "_threads", lambda: 1)
    peak(1, 1)
    assert peak(100, 1e5) < 1.5 * peak(100, 1)
    # A run's result is seven floats, and its start one.
    assert peak(200_000, 1e-3) - peak(50_000, 1e-3) < 150_000 * 10 * 8


def test_the_kernel_is_compiled_without_its_cache_where_nothing_is_writable(monkeypatch):
    def njit(*_, cache=False, **options):
        if cache:
            raise RuntimeError("cannot cache function 'integrate': no locator available")
        return lambda function: (function, options["nogil"])

    monkeypatch.setattr(numba, "njit", njit)
    assert kernel.kernel.__wrapped__() == (kernel.integrate, True)


def test_models_and_results_pass_through_a_process_pool():
    m = QUOTA.with_params(H=0.5)
    kernel.kernel()  # so that the worker finds it on disk
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(os.getpid).result() != os.getpid()
        run = pool.submit(pp.simulate, m, [0.5], 10).result()
        swept = pool.submit(pp.sweep, m, [0.5], 10, over={"x": [0.5, 1]}).result()
    assert run.extinct == "x" and run.t[-1] == pytest.approx(math.pi / 2)
    assert swept.extinction_time == pytest.approx([math.pi / 2, math.pi])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"over": {}}, "at least one parameter or state"),
        ({"over": ["H"]}, "at least one parameter or state"),
        ({"over": {"h": [1]}}, "h is not in the model"),
        ({"over": {"x": [1]}}, "no value for H"),
        ({"over": {"H": []}}, "is empty"),
        ({"over": {"H": 1}}, "flat sequence"),
        ({"over": {"H": "12"}}, "flat sequence"),
        ({"over": {"H": [[1, 2]]}}, "flat sequence"),
        ({"over": {"H": [1j]}}, "flat sequence"),
        ({"over": {"H": [1, math.inf]}}, "must be finite"),
        ({"over": {"H": [1], "x": [1, -2]}}, "the start of x is negative"),
        ({"over": {"H": range(10**12)}}, "the limit is 10,000,000"),
        ({"over": {"H": range(10**4), "x": range(10**4)}}, "the limit is 10,000,000"),
        ({"start": None}, "must name each of x"),
        ({"start": [1, 1]}, "wrong length"),
        ({"t_end": -1}, "t_end must be positive"),
        ({"transient": 2}, "transient must lie between 0 and t_end"),
        ({"transient": -1}, "transient must lie between 0 and t_end"),
        ({"rtol": 1}, "rtol must lie between"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(pp.ModelError, match=message):
        pp.sweep(**{"m": QUOTA, "start": [1], "t_end": 1, "over": {"H": [1]}} | change)
