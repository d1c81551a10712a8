import threading
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

from ellipedu.classroom import Choice, Lab, Panel, Slider, check, mask, plot, read_frequency
from ellipedu.classroom.lessons import store_stills

x = sp.Symbol("x", positive=True)
PANEL = Panel("x", (0, 1), "y", (0, 5))


@pytest.mark.parametrize(
    ("answer", "expected", "status"),
    [
        (..., 1.0, "not tried yet"),
        ((1.0, ...), (1.0, 2.0), "not tried yet"),
        (1.0004, 1.0, "right"),
        (np.array([1, 2]), (1.0, 2.0), "right"),
        (sp.sqrt(2), 1.41421, "right"),
        (" chebyshev ii", "Chebyshev II", "right"),
        (sp.Symbol("x") * (x + 1), x**2 + x, "right"),
        (6.0, 6, "right"),
        (6.001, 6, "wrong"),
        (1.01, 1.0, "wrong"),
        (np.nan, 1.0, "wrong"),
        ("1.0", 1.0, "wrong"),
        (True, 1, "wrong"),
        ([1.0, 1.0], 1.0, "wrong"),
        (1.0, (1.0, 1.0), "wrong"),
        ([], (1.0, 1.0), "wrong"),
        ({}, 1.0, "wrong"),
        (x, 1.0, "wrong"),
        (0.5, x, "wrong"),
        (0, 4.7e-13, "wrong"),
        (1e-17, 0.0, "right"),
        (1.25, Fraction(5, 4), "right"),
        (["1", "2"], np.array([1.0, 2.0]), "wrong"),
        ({1: 0, 2: 0}, [1, 2], "wrong"),
        (sp.Abs(sp.Symbol("x")), x, "wrong"),
        (1.41 * x, sp.sqrt(2) * x, "right"),
        (x * sp.Rational(501, 500), x, "wrong"),
        (sp.sqrt(sp.Symbol("x") ** 3), x * sp.sqrt(x), "right"),
        ("stop band", "stopband", "right"),
        ("Chebyshev", "Chebyshev II", "wrong"),
        ("-1", "1", "wrong"),
        ("yes", True, "right"),
        (sp.true, True, "right"),
        (2, True, "wrong"),
        ({2.0, 1.0}, (1.0, 2.0), "wrong"),
        ([1.0, 1.0], {1.0, 2.0}, "wrong"),
        (sp.Matrix([2, 1]), {1.0, 2.0}, "right"),
        (iter([1, 2]), [1.0, 2.0], "right"),
        (np.inf, np.inf, "right"),
        ([1.0, 1e-17], np.array([1.0, 0.0]), "right"),
    ],
)
def test_check(answer, expected, status):
    assert check(answer, expected).status == status


@given(st.floats(1, 10), st.integers(-14, 14), st.sampled_from([1, -1]))
def test_three_digits_are_enough_and_two_are_not(digits, exponent, sign):
    wanted = sign * digits * 10.0**exponent
    three, two = float(f"{wanted:.3g}"), float(f"{wanted:.2g}")
    for rtol in (1e-3, 1e-9):
        assert check((2, three), (2, wanted), rtol=rtol).status == "right"
        assert check(wanted * 1.02, wanted, rtol=rtol).status == "wrong"
    if abs(two - wanted) > 0.006 * abs(wanted):
        assert check(two, wanted, hint="Think.").message.endswith("Give one digit more.")


def test_a_tight_tolerance_still_holds_for_what_was_not_rounded():
    assert check(1.2346001, 1.2345678, rtol=1e-9).status == "wrong"


def test_a_hint_belongs_to_its_part():
    message = check((1.0, 5.0), (1.0, 2.0), hint=["First.", "Second."]).message
    assert message.endswith("Second.") and "First." not in message


def test_check_explains():
    cases = [(1,), (2,)]
    assert "ZeroDivisionError" in check(lambda n: n / 0, abs, cases=cases).message
    assert (
        "Given 2, your function returns 4"
        in check(lambda n: n * n, abs, cases=cases).message
    )
    assert "Part 2" in check((1, 5), (1, 2)).message
    assert "&lt;b&gt;" in check(1, 2, hint="<b>")._repr_html_()


def test_an_answer_cannot_change_the_cases():
    def in_place(a):
        a *= 2
        return a

    cases = [(np.ones(2),)]
    assert check(in_place, lambda a: a * 2, cases=cases).status == "right"
    assert check(in_place, lambda a: a * 1, cases=cases).status == "wrong"


def test_an_authors_slips_are_errors():
    for slip in (
        lambda: check(2, judge=lambda a: a == 1),
        lambda: check(abs, abs, cases=[1, 2]),
        lambda: Slider("a", 0, 1, 0.5),
        lambda: Choice("a", [1, 2], 3),
        lambda: Lab(lambda ax: None, [PANEL], [Slider("a", 0, 1, 0)], alt=""),
    ):
        with pytest.raises((TypeError, ValueError)):
            slip()


def line_lab():
    def draw(ax, height):
        if height == 4:
            raise ValueError("Four is <impossible>.")
        ax.plot([0, 1], [height, height])
        ax.bar(0.5, height, 0.1)
        return f"{1 / (5 - height):.2f}"

    return Lab(draw, [PANEL], [Slider("height", 0, 5, 1)], alt="A line")


def test_a_lab_leaves_nothing_behind():
    lab = line_lab()
    first, artists = bytes(lab._image.value), len(lab._figure.findobj())
    for height in (2, 4, 5, 3):
        lab.controls["height"].value = height
        assert bytes(lab._image.value) != first
    lab.controls["height"].value = 1
    assert bytes(lab._image.value) == first
    assert len(lab._figure.findobj()) == artists and not lab._axes[0].containers


def test_a_lab_says_in_place_what_went_wrong():
    lab = line_lab()
    lab.controls["height"].value = 4
    assert "Four is &lt;impossible&gt;." in lab._caption.value
    lab.controls["height"].value = 5
    assert "ZeroDivisionError" in lab.sentence
    lab.controls["height"].value = 3
    assert (lab.sentence, lab.error) == ("0.50", None)


def test_a_lab_keeps_its_own_variables():
    notebook = {"scale": [1]}
    exec(
        "def helper(v): return scale[0] * v\ndef draw(ax, v): return str(helper(v))",
        notebook,
    )
    lab = Lab(notebook["draw"], [PANEL], [Slider("v", 0, 5, 1)], alt="")
    exec("scale[0] = 100\ndel helper", notebook)
    lab.controls["v"].value = 2
    assert lab.sentence == "2"


def test_a_lab_follows_new_limits():
    def draw(ax, top):
        ax.set_ylim(0, top)
        plot(ax, [0, 1], [0, 1])

    moved, fresh = (Lab(draw, [PANEL], [Slider("top", 1, 5, v)], alt="") for v in (1, 5))
    moved.controls["top"].value = 5
    assert bytes(moved._image.value) == bytes(fresh._image.value)


def test_saving_keeps_the_still_and_leaves_other_widgets_alone():
    view = "application/vnd.jupyter.widget-view+json"
    ours, theirs = (
        line_lab()._repr_mimebundle_()[0],
        {view: {}, "text/plain": "IntSlider()"},
    )
    assert view in ours
    outputs = [{"data": ours}, {"data": theirs}, {"text": "printed"}]
    store_stills({"type": "notebook", "content": {"cells": [{"outputs": outputs}, {}]}})
    assert set(ours) == {"text/plain", "text/html", "image/png"} and view in theirs


@pytest.mark.parametrize(
    ("passband", "stopband", "blocks"),
    [
        (2, 3, [(0, 2, 1, 60), (3, 10, 0, 40)]),
        (3, 2, [(3, 10, 1, 60), (0, 2, 0, 40)]),
        ((3, 5), (2, 7), [(3, 5, 1, 60), (0, 2, 0, 40), (7, 10, 0, 40)]),
        ((2, 7), (3, 5), [(0, 2, 1, 60), (7, 10, 1, 60), (3, 5, 0, 40)]),
    ],
)
def test_mask(passband, stopband, blocks):
    ax = Figure().subplots(subplot_kw={"xlim": (0, 10), "ylim": (60, 0)})
    mask(ax, passband, stopband, 1, 40)
    corners = [patch.get_xy().T for patch in ax.patches]
    assert [(xs.min(), xs.max(), ys.min(), ys.max()) for xs, ys in corners] == blocks


@pytest.mark.parametrize(
    ("hertz", "texts"),
    [
        (
            7.3e6,
            ["7.3 MHz", "7.3M", "7,3 Mhz", "7M3", "7300k", "7.300 MHz", " 7 300 000 Hz "],
        ),
        (7.3e6, ["7,300,000", "7.300.000", "7'300'000", "7.3e6", "7.3E+3 kHz"]),
        (44100, ["44 100", "44\u00a0100", "44\u202f100", "44.1 KHz", "44k1", "４４１００"]),
        (0.5, ["0,5", ".5", "0.500", "0,500", "500 mHz", "5e-1", "+0.5hz"]),
        (1234.5, ["1,234.5", "1.234,5", "1 234,5", "1234,500"]),
        (1000, ["1e3", "1k", "1000.", "1000"]),
        (4700, ["4k7", "4K7", "4k7Hz"]),
        (2.4e9, ["2.4 GHz", "2.4ghz"]),
        (7.125, ["7.1250"]),
        (4.1e6, ["4.1e6", "4.1M"]),
    ],
)
def test_frequencies_as_people_type_them(hertz, texts):
    assert {read_frequency(text) for text in texts} == {hertz}


@pytest.mark.parametrize(
    "text", ["1,000", "44,100", "44.100", "11.025", "7,125 MHz", "7.3 mhz", "7.3m"]
)
def test_an_ambiguous_frequency_is_not_guessed(text):
    with pytest.raises(ValueError, match="could"):
        read_frequency(text)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "abc",
        "-5",
        "0",
        "nan",
        "inf",
        "1e999",
        "5 V",
        "1 2",
        "1,2,3",
        "1..2",
        "4.1k7",
        "10³",
        "100\n200",
    ],
)
def test_nonsense_is_not_a_frequency(text):
    with pytest.raises(ValueError, match="Write it like"):
        read_frequency(text)


def test_a_verdict_names_the_wrong_value_inside_a_part():
    verdict = check(((37.1, 41.3, 47.5), False), ((37.1, 41.3, 39.0), False))
    assert "one wrong entry: number 3" in str(verdict)


def test_one_right_digit_is_not_called_a_wrong_method():
    verdict = str(check(0.6, 0.62832, hint="Use the formula."))
    assert "Give three" in verdict and "formula" not in verdict


def test_slow_details_neither_hold_up_the_picture_nor_show_stale_values():
    started, release = threading.Event(), threading.Event()

    def details(value):
        if value == 2:
            started.set()
            assert release.wait(30)
        return f"details of {value}"

    slider = Slider("n", 1, 5, 1)
    lab = Lab(lambda ax, n: str(n), [Panel()], [slider], alt="blank", details=details)
    slider.value = 2
    assert started.wait(30)
    slider.value = 3
    assert lab.sentence == "3" and lab._more.layout.visibility == "hidden"
    release.set()
    lab._rest.join()
    assert (lab._more.value, lab._more.layout.visibility) == ("details of 3", None)
