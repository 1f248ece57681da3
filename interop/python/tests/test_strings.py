"""The package with nothing else installed."""

import doctest
import json
import math
import pickle
import signal
import subprocess
import sys
import threading
import time
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import imult

# Eliminating a variable from these takes far longer than any test waits.
SLOW = ("(x+2*y+3)^150 + x^149*y - 7", "(5*x-y+2)^150 + y^77 + x")


def test_docstrings():
    outcomes = [doctest.testmod(module) for module in (imult, imult._local, imult._plane, imult._family)]
    assert all(outcome.attempted and not outcome.failed for outcome in outcomes)


@pytest.mark.parametrize("backend", imult.BACKENDS)
@pytest.mark.parametrize(
    ("arguments", "options", "expected"),
    [
        (("y2-x3", "y^2 = x^5"), {}, 6),
        (("x^2+y^2-1", "3x+4y-5", (Fraction(3, 5), "4/5")), {}, 2),
        (("2y-1", "(2x-1)^3+2y-1", (1 / 2, 0.5)), {}, 3),
        (("x-10^5000", "y^2", (10**5000, 0)), {}, 2),
        (("y-x^3", "y-x^3-1", "0:1:0"), {}, 9),
        (("u-1", "v^2", [0, 1]), {"variables": "v,u"}, 2),
        (("y-(x^2+1)^2", "y", "(i, 0)"), {"field": "QQ[i]/(i^2+1)"}, 2),
        (("y-2x-x^2", "y"), {"field": "GF(2)"}, 2),
        (("x*y", "x"), {}, math.inf),
        (("x", 1), {}, 0),
        (("x^2 + y^2 = 4", "x*y = 2", "sqrt(2), sqrt(8)/2"), {}, 2),
        (("y - (x - sqrt(6))^2", "y", ("sqrt(2)*sqrt(3)", 0)), {}, 2),
        (("y-(x2+1)^2", "y", ("2i^2/2*i", 0)), {"field": "QQ[i]/(i^2+1)", "dialect": "singular"}, 2),
        (("y^2-x^3", "y^3-x^2"), {"method": "fulton"}, 4),
    ],
)
def test_multiplicities(arguments, options, expected, backend):
    assert imult.intersection_multiplicity(*arguments, **options, backend=backend) == expected


@pytest.mark.parametrize(
    ("arguments", "options", "error", "message"),
    [
        (("x^2^3", "y"), {}, imult.InputError, "choose a dialect="),
        (("x", "y"), {"field": "GF(6)"}, ValueError, "6 elements"),
        (("x", "y", (1 / 3, 0)), {}, imult.InputError, "rounded"),
        (("x", "y", (0,)), {}, imult.InputError, "two coordinates"),
        (("x", "y"), {"method": "guess"}, imult.InputError, "blowup"),
        (("x", "y"), {"timeout": -1}, imult.InputError, "positive"),
        (("9^(9^9)*x", "y"), {}, imult.LimitError, "^constant limit"),
        ((None, "y"), {}, TypeError, "NoneType"),
    ],
)
def test_errors(arguments, options, error, message):
    with pytest.raises(error, match=message) as caught:
        imult.intersection_multiplicity(*arguments, **options)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_warnings_point_at_the_caller():
    with pytest.warns(UserWarning, match="Singular raises all of xy") as caught:
        assert imult.intersection_multiplicity("xy^2", "x-y", dialect="singular") == 4
    assert caught[0].filename == __file__


def test_orbits_can_be_asked_again():
    f, g = "x^2+y^2-1", "x^2+y^2-4*x"
    found = imult.points(f, g)
    assert (found.total, [orbit.degree for orbit in found.orbits]) == (4, [2, 2])
    for orbit in found.orbits:
        assert imult.intersection_multiplicity(f, g, orbit.point, field=orbit.field) == orbit.multiplicity == 1


def test_an_explanation_has_every_format():
    explanation = imult.explain("y^2-x^3", "y^2-x^3-x^2")
    assert explanation.multiplicity == json.loads(explanation.json)["multiplicity"] == 4
    assert ElementTree.fromstring(explanation._repr_svg_()).tag.endswith("svg")
    assert "digraph" in explanation.dot and "\\begin" in explanation.latex
    assert str(explanation) == explanation.text.rstrip()


def test_results_survive_pickling():
    curve = "y^2-x^5"
    for result in (
        imult.explain(curve, "y"),
        imult.points(curve, "y"),
        imult.singular_points(curve),
        imult.branches(curve),
    ):
        assert pickle.loads(pickle.dumps(result)) == result


def test_other_threads_run_until_the_timeout():
    ticks, done = [], threading.Event()

    def tick():
        while not done.wait(0.01):
            ticks.append(None)

    thread = threading.Thread(target=tick)
    thread.start()
    try:
        with pytest.raises(imult.LimitError, match="^time limit"):
            imult.points(*SLOW, timeout=1)
    finally:
        done.set()
        thread.join()
    assert len(ticks) > 5


@pytest.mark.parametrize("host", ["sys", "sage.all__sagemath_singular"])
def test_ctrl_c_interrupts(need, host):
    """Sage installs a signal handler of its own."""
    need(host)
    script = f"""
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
import imult, {host}
try:
    print("started", flush=True)
    imult.points(*{SLOW})
except KeyboardInterrupt:
    print("interrupted", imult.intersection_multiplicity("y", "y-x^2"))
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "started\n"
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=20)[0] == "interrupted 2\n"
        finally:
            process.kill()


def test_a_curve_may_name_its_field():
    # Modulo 7 the two parabolas are one.
    assert imult.intersection_multiplicity("Mod(1,7)*y - x^2", "y - 8*x^2") == math.inf
