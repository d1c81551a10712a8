"""The package as it is installed and started, and the files that describe it."""

import ast
import inspect
import os
import re
import subprocess
import sys
import tomllib
import zipfile

import yaml
from packaging.requirements import Requirement

import ellipedu as el
from ellipedu import classroom
from ellipedu.theory import symbolic
from tools.book import broken_links
from tools.lesson import LESSONS

from .conftest import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def python(*arguments, **options):
    return subprocess.check_output([sys.executable, *arguments], text=True, **options)


def test_import_is_light():
    loaded = python("-c", "import sys, ellipedu; print(*sys.modules)").split()
    assert not {"matplotlib", "ipywidgets", "sympy", "schemdraw"} & set(loaded)


def test_jupyter_and_pytest_load_no_more_than_the_hooks():
    imports = "import sys, ellipedu_hooks.server, ellipedu_hooks.testing"
    assert not {"ellipedu", "numpy"} & set(
        python("-c", f"{imports}; print(*sys.modules)").split()
    )


def test_imports_run_one_way():
    layers = ["theory", "filters", "realize", "classroom"]
    for rank, layer in enumerate(layers):
        for path in (ROOT / "ellipedu" / layer).glob("*.py"):
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.ImportFrom) and node.level == 2:
                    assert node.module.split(".")[0] in ["_digest", *layers[:rank]], path


def test_the_reference_gives_every_public_call_as_it_is():
    """A changed name, argument or default shows here as a break of the documented promise."""
    reference = (
        (ROOT / "docs" / "reference.md").read_text(encoding="utf-8").replace('"', "'")
    )
    for module in (el, classroom, symbolic):
        for name in module.__all__:
            thing = getattr(module, name)
            if inspect.isclass(thing) and module is el:
                members = {*vars(thing), *thing.__annotations__}
                for member in (m for m in members if not m.startswith("_")):
                    assert re.search(rf"`\.{member}\b", reference), (name, member)
                continue
            signature = inspect.signature(thing)
            plain = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
            assert f"{name}{inspect.Signature(plain)}`" in reference


def test_a_wheel_carries_the_lessons(tmp_path):
    python("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    where = "from ellipedu.classroom.lessons import lesson_files as f; print(f()[0].parent.name)"
    assert python("-c", where, **options).strip() == "lessons"
    python("-m", "ellipedu", "copy", "out", **options)
    [settings] = tmp_path.glob("site/*.data/data/etc/jupyter/jupyter_server_config.d/*")
    assert "ellipedu_hooks.server" in settings.read_text()
    assert sorted(p.name for p in (tmp_path / "out").iterdir()) == [p.name for p in LESSONS]


def test_the_pins_satisfy_the_project():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    groups = PROJECT["project"]["optional-dependencies"] | PROJECT["dependency-groups"]
    for wanted in map(
        Requirement, sum(groups.values(), PROJECT["project"]["dependencies"])
    ):
        versions = [
            str(p.specifier).removeprefix("==") for p in pins if p.name == wanted.name
        ]
        assert versions and all(version in wanted.specifier for version in versions), wanted
    assert not any(pin.url for pin in pins)


def test_conda_takes_the_main_packages_from_conda_forge():
    *named, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    own = {"python" + PROJECT["project"]["requires-python"], "pip", "nbval"}
    assert set(named) - set(PROJECT["project"]["dependencies"]) == own
    main = {"jupyterlab", "ipywidgets", "matplotlib", "numpy", "scipy", "sympy"}
    assert main <= {Requirement(line).name for line in named}
    assert pip == {"pip": ["."]}  # a pin here would make pip replace conda's packages


def test_binder_has_our_pins_and_its_own_jupyter():
    ours, binders = (
        set((ROOT / name).read_text().splitlines()[1:])
        for name in ("constraints.txt", "binder/constraints.txt")
    )
    assert binders < ours
    needed = {Requirement(line).name for line in PROJECT["project"]["dependencies"]}
    assert needed - {Requirement(line).name for line in binders} == {
        "jupyterlab",
        "ipywidgets",
    }


def test_the_workflow_fits_its_schema():
    [workflow] = (ROOT / ".github" / "workflows").glob("*.yml")
    schema = ["--builtin-schema", "vendor.github-workflows"]
    assert "ok" in python("-m", "check_jsonschema", *schema, workflow)


def test_the_link_check_finds_broken_links(tmp_path):
    links = ["b.html#here", "b.html#gone", "c.html", "#", "https://example.org/x"]
    (tmp_path / "a.html").write_text("".join(f'<a href="{link}"></a>' for link in links))
    (tmp_path / "b.html").write_text('<p id="here">')
    assert broken_links(tmp_path) == ["a.html: b.html#gone", "a.html: c.html"]
