"""What nbval does not see: exercises, labs away from their first value, and the lesson's form."""

import itertools
import json
import re
import subprocess

import nbformat
import numpy as np
import pytest
from scipy import signal

import ellipedu as el
from ellipedu.classroom import check, figures
from tools.lesson import LESSONS, execute, read_cells, run_lesson
from tools.refresh import notebook_metadata

from .conftest import missing, program

each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.name[:2])


@pytest.fixture(scope="module", params=LESSONS, ids=lambda path: path.name[:2])
def lesson(request):
    return request.param, *run_lesson(request.param)


def exercises(path):
    """The sources of each starter, check and solution."""
    cells = read_cells(path)
    for i, cell in enumerate(cells):
        if "exercise" in cell["tags"]:
            assert [c["tags"] for c in cells[i + 1 : i + 3]] == [["check"], ["solution"]]
            assert cells[i + 1]["metadata"]["jupyter"]["source_hidden"]
            assert cells[i + 2]["source"].startswith("<details>")
            [code] = re.findall(r"```python\n(.*?)```", cells[i + 2]["source"], re.DOTALL)
            yield cell["source"], cells[i + 1]["source"], code


def spoil(answer):
    """A wrong answer of the same kind."""
    if callable(answer) and not hasattr(answer, "free_symbols"):
        return lambda *arguments: spoil(answer(*arguments))
    if isinstance(answer, list | tuple):
        return [*answer[:-1], spoil(answer[-1])]
    if isinstance(answer, str):
        return "Bessel"
    if isinstance(answer, bool | np.bool_):
        return not answer
    if isinstance(answer, el.Ladder):
        return answer.with_values(C1=answer.values["C1"] * 2)
    if isinstance(answer, el.FixedPoint):
        return el.FixedPoint(answer.sections[1:], answer.bits, answer.fraction)
    return answer * 1.1


def test_solutions_pass_and_wrong_answers_fail(lesson):
    path, variables, _ = lesson
    found = list(exercises(path))
    assert len(found) >= 3 or path.name.startswith("00")
    namespace = dict(variables)  # carried along, as a learner's answers are
    for starter, checker, solution in found:
        namespace["check"] = check
        execute(starter, namespace)
        assert execute(checker, namespace).status == "not tried yet", checker
        execute(solution, namespace)
        verdict = execute(checker, namespace)
        assert verdict.status == "right", (checker, verdict)

        namespace["check"] = lambda *arguments, **options: (arguments, options)
        (answer, *expected), options = execute(checker, namespace)
        for wrong in (spoil(answer), "nonsense", object()):
            assert check(wrong, *expected, **options).status == "wrong", checker
        for message, mistake in options.get("mistakes", {}).items():
            assert check(mistake, *expected, **options).message == f"Not yet. {message}"


def ends(control):
    if hasattr(control, "options"):
        return list(control.options)
    if hasattr(control, "min"):
        return [control.min, control.max]
    return ["", "1,000", "1e-30", "12 MHz"]


def assert_sound(lab):
    """Either a picture and a sentence, or a refusal that somebody wrote on purpose."""
    assert lab.sentence and not re.search(r"\bnan\b", lab.sentence)
    if lab.error:
        assert type(lab.error) is ValueError and lab.sentence.endswith((".", "?")), (
            lab.sentence
        )


def test_labs_work_at_the_ends_of_every_control(lesson):
    assert_labs_work(lesson[2])


def assert_labs_work(labs):
    assert labs
    for lab in labs:
        assert lab.error is None
        start = bytes(lab._image.value), lab.sentence, lab._more.value
        for name, control in lab.controls.items():
            first, seen = control.value, {start}
            for value in ends(control):
                control.value = value
                assert_sound(lab)
                lab._add_details()
                assert "⚠" not in lab._more.value
                seen.add((bytes(lab._image.value), lab.sentence, lab._more.value))
            assert len(seen) > 1 or name == "word", f"{name} moves nothing"  # digital only
            control.value = first
        assert lab.sentence == start[1]
        sliders = [control for control in lab.controls.values() if hasattr(control, "min")]
        firsts = [slider.value for slider in sliders]
        for corner in [*itertools.product(*map(ends, sliders)), firsts]:
            for slider, value in zip(sliders, corner, strict=True):
                slider.value = value
            assert_sound(lab)


@each_lesson
def test_pictures_are_the_same_when_their_cells_are_run_again(path, monkeypatch):
    """Later cells must not have taken over a name that a figure or a lab relies on."""

    def pictures(cells, namespace):
        shown = []
        monkeypatch.setattr(figures, "display", lambda data, **_: shown.append(data))
        for cell in cells:
            value = execute(cell["source"], namespace)
            if "lab" in cell["tags"]:
                shown.append(bytes(value._image.value))
        return [hash(str(picture)) for picture in shown]

    code = [cell for cell in read_cells(path) if cell["cell_type"] == "code"]
    namespace = {}
    first = pictures(code, namespace)
    again = [cell for cell in code if {"figure", "lab"} & set(cell["tags"])]
    assert pictures(again, namespace) == first


@pytest.fixture(scope="module")
def studio():
    return run_lesson(LESSONS[12])[1][0]


@pytest.mark.parametrize(
    ("entries", "says", "offers"),
    [
        (["7.3M", "", "14 MHz", "", ""], "Analog lowpass of order", "filter.cir"),
        (["4k7", "", "1e3", "", ""], "Analog highpass", "parts.csv"),
        (["1G", "2G", "0.7G", "3G", ""], "Analog bandpass", "C2b"),
        (["80M", "120M", "88M", "108M", ""], "Analog bandstop", "<img"),
        (["1k", "", "2k", "", "44 100"], "Digital lowpass", "filter.c"),
        (["0,5", "40", "0.15", "50", "360"], "Digital bandpass", "sections.csv"),
        (["1,000", "", "2k", "", ""], "could mean 1 or 1000", ""),
        (["1k", "", "30k", "", "44 100"], "Nyquist frequency fs/2 = 22050", ""),
        (["4k", "5k", "2k", "3k", ""], "passband = 4000, 5000", ""),
    ],
)
def test_studio(studio, entries, says, offers):
    for name, text in zip(
        ["pass1", "pass2", "stop1", "stop2", "rate"], entries, strict=True
    ):
        studio.controls[name].value = text
    studio._rest.join()
    assert says in studio.sentence
    assert offers in studio._more.value if offers else not studio._more.value


@each_lesson
def test_stored_form(path):
    text = path.read_text(encoding="utf-8")
    nbformat.validate(json.loads(text))
    assert json.loads(text)["metadata"] == notebook_metadata()
    assert path.stat().st_size < 1_000_000
    readable = re.sub(r"[A-Za-z0-9+/=]{200,}", "", text)
    assert not re.search(
        r"widget-view|site-packages|/(home|root|tmp|work|Users)/", readable
    )
    cells = read_cells(path)
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    for cell, following in itertools.pairwise(cells):
        outputs = cell.get("outputs", [])
        assert all(output.get("name") != "stderr" for output in outputs)
        pictures = [o["data"] for o in outputs if "image/png" in o.get("data", {})]
        assert bool(pictures) == bool({"figure", "lab"} & set(cell["tags"]))
        assert all(re.search('alt=".{20,}"', "".join(p["text/html"])) for p in pictures)
        assert ("figure" in cell["tags"]) == ("caption" in following["tags"])


@each_lesson
def test_prose(path):
    cells = read_cells(path)
    prose = "\n".join(cell["source"] for cell in cells if cell["cell_type"] == "markdown")
    links = set(re.findall(r"\]\((\w+\.ipynb)\)", prose))
    i = LESSONS.index(path)
    neighbours = {p.name for p in LESSONS[max(i - 1, 0) : i + 2]} - {path.name}
    assert neighbours <= links <= {p.name for p in LESSONS}
    assert not re.search(r"\\operatorname|\\newcommand|\\\(|\\\[|\\label", prose)  # GitHub
    parts = [
        "You will be able to",
        "You need",
        "**Predict",
        "**Explain",
        "## Summary",
        "reading",
    ]
    assert i == 0 or all(part in prose for part in parts)
    assert all("slide_type" in cell["metadata"]["slideshow"] for cell in cells)


def test_the_matlab_lines_agree_in_octave(tmp_path):
    octave = [program("octave"), "--no-gui", "--norc", "--quiet", "--eval"]
    if subprocess.run([*octave, "pkg load signal"], capture_output=True).returncode:
        missing("Octave's signal package")
    prose = "\n".join(cell["source"] for cell in read_cells(LESSONS[9]))
    blocks = (
        "\n".join(re.findall(r"```matlab\n(.*?)```", prose, re.DOTALL))
        .strip()
        .split("\n\n")
    )
    inner, outer = (100, 300), (50, 400)
    specifications = [(100, 150), (200, 100), (inner, outer), (outer, inner)]
    report = "printf('%.17g ', n, k, real(poly(z)), real(poly(p))); disp('');"
    script = "pkg load signal\n" + "".join(f"{block}\n{report}\n" for block in blocks)
    lines = subprocess.check_output([*octave, script], text=True, cwd=tmp_path).splitlines()
    for line, edges in zip(lines, specifications, strict=True):
        n, k, *polynomials = map(float, line.split())
        b, a = np.split(np.array(polynomials), 2)
        f, hz = el.design(*edges, 1, 60, fs=1000), np.linspace(0, 500, 501)
        assert n == f.order
        assert np.sort_complex(np.roots(a)) == pytest.approx(
            np.sort_complex(f.poles), abs=1e-4
        )
        theirs = signal.freqz(k * b, a, hz, fs=1000)[1]
        assert theirs == pytest.approx(f.response(hz), abs=2e-3)
