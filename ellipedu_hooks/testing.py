"""A pytest plugin, so that `pytest --nbval` needs no further option on any copy of the lessons."""

import re
from typing import Any

# Pictures, sounds and downloads are embedded in HTML, and their bytes differ between machines.
# Each has a fingerprint of its data beside it, which nbval compares in their place.
_EMBEDDED = r"base64,[A-Za-z0-9+/=]+"
_MARK = re.compile(r'data-fingerprint="(.*?)"')


def pytest_configure(config: Any) -> None:
    """Under pytest-xdist, keep the cells of a notebook together."""
    if config.getoption("nbval", False) and config.getoption("dist", "no") == "load":
        config.option.dist = "loadscope"


def pytest_collectstart(collector: Any) -> None:
    """Add to nbval's patterns, for notebooks that use the course's displays and no others."""
    patterns = getattr(collector, "sanitize_patterns", None)
    if patterns is not None and b"ellipedu.classroom" in collector.path.read_bytes():
        patterns[_EMBEDDED] = "base64,DATA"


def pytest_assertrepr_compare(op: str, left: object, right: object) -> list[str] | None:
    """Name what changed. pytest's own report skips the common start, which holds the name."""
    if not (op == "==" and isinstance(left, str) and isinstance(right, str)):
        return None
    if left.startswith(("<Figure: ", "<Lab: ")):
        title, stored, now = left.splitlines()[0], left.splitlines(), right.splitlines()
    else:
        title, stored, now = "Embedded data", _MARK.findall(left), _MARK.findall(right)
    changes = [f"stored: {line.strip()}" for line in stored if line not in now]
    changes += [f"now:    {line.strip()}" for line in now if line not in stored]
    return [f"{title} has changed:", *changes] if changes else None
