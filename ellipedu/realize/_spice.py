"""Lesson 11: a ladder as a SPICE netlist."""

import math
from collections.abc import Iterator, Sequence

from .parts import Branch, Element

_MOST = 20_000  # points in a sweep


def netlist(
    branches: Sequence[Branch], source: float, load: float, title: str, edges: list[float]
) -> str:
    """The text of the netlist, with a sweep that resolves the bands between `edges`."""
    one_line = " ".join("".join(c if c.isprintable() else " " for c in title).split())
    series = sum(not branch.shunt for branch in branches)
    nodes = iter([*(f"n{i + 1}" for i in range(series)), "out"])
    here = next(nodes)
    lines = [
        f"* {one_line[:200]}",
        f"* S21 in dB is vdb(out) + {10 * math.log10(4 * source / load):.6f}",
        "V1 in 0 DC 0 AC 1",
        f"RS in {here} {source!r}",
    ]
    for branch in branches:
        there = "0" if branch.shunt else next(nodes)
        first, *second = branch.elements
        joint = there if branch.parallel or not second else f"m{first.name[1:]}"
        lines += _cards(first, here, joint)
        for element in second:
            lines += _cards(element, here if branch.parallel else joint, there)
        here = here if branch.shunt else there
    lines += [
        f"RL out 0 {load!r}",
        "* The circuit is linear, and loops of ideal coils have no DC solution: skip it.",
        ".options noopac",
        "* LTspice adds 1 mOhm to every coil unless it is told not to.",
        ".options Thev_Induc=1",
        _sweep(sorted(edge / (2 * math.pi) for edge in edges)),
        ".print ac vdb(out) vp(out)",
        ".end",
    ]
    return "\n".join(lines) + "\n"


def _sweep(edges: list[float]) -> str:
    """An .ac line with 100 points in a band and 20 in a transition, up to about 20,000 in all."""
    points = [20] if len(edges) == 2 else [20, 100, 20]
    gaps = list(zip(points, edges, edges[1:], strict=False))
    span = edges[-1] - edges[0]
    if len(edges) == 4 and span < edges[0] / 4:  # a narrow band: stay near it
        count = max(math.ceil(5 * span * n / (high - low)) for n, low, high in gaps)
        start, stop = edges[0] - 2 * span, edges[-1] + 2 * span
        return f".ac lin {min(max(count, 1000), _MOST) + 1} {start:.12g} {stop:.12g}"
    per_decade = max(math.ceil(n / math.log10(high / low)) for n, low, high in gaps)
    most = int(_MOST / (2 + math.log10(edges[-1] / edges[0])))
    return f".ac dec {max(min(per_decade, most), 200)} {edges[0] / 10:.6g} {edges[-1] * 10:.6g}"


def _cards(element: Element, start: str, end: str) -> Iterator[str]:
    if element.resistance:
        inner = f"r{element.name[1:]}"
        yield f"R{element.name[1:]} {inner} {end} {element.resistance!r}"
        end = inner
    yield f"{element.name} {start} {end} {element.value!r}"
