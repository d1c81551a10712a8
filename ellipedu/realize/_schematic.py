"""Lesson 11: a ladder as a drawing. A long one wraps, so that the type stays large."""

from collections.abc import Sequence
from typing import Any

import schemdraw
from schemdraw import elements as elm

from .._digest import digest, in_steps
from .parts import UNITS, Branch, Element, with_unit

_ROW = 33.0  # the widest row, in drawing units
_DROP = 3.9  # from the signal path to ground
_PITCH = 7.6  # from one row to the next
_LEG = 3.3  # a shunt element with its label
_TRAP = 4.8  # a series branch of two elements in parallel
_SCALE = 0.33  # inches to the unit, for type of _POINTS
_POINTS = 11.5
_Point = tuple[float, float]


class _Drawing(schemdraw.Drawing):
    circuit: tuple[Sequence[Branch], float, float]

    def save(self, fname: Any, transparent: bool = True, dpi: float = 150) -> None:
        """Write the drawing. schemdraw's SVG canvas writes nothing else, so we ask matplotlib."""
        if str(fname).lower().endswith(".svg") or self.canvas != "svg":
            return super().save(str(fname), transparent, dpi)
        from matplotlib.figure import Figure

        box = self.get_bbox()
        figure = Figure((_SCALE * (box.xmax - box.xmin), _SCALE * (box.ymax - box.ymin)))
        draw(*self.circuit, figure.add_axes((0, 0, 1, 1)))
        figure.savefig(fname, dpi=dpi, facecolor="white", bbox_inches="tight")


def draw(branches: Sequence[Branch], source: float, load: float, ax: Any) -> Any:
    """The source, the branches and the load, from left to right."""
    d = _Drawing(canvas=ax or "svg", show=False)
    d.circuit = branches, source, load
    d.config(fontsize=_POINTS, inches_per_unit=_SCALE, lw=1.5, bgcolor="white")
    d.add(elm.SourceSin().endpoints((0, -_DROP), (0, 0)))
    d.add(elm.Ground().at((0, -_DROP)))
    d.add(elm.Resistor().endpoints((0, 0), (2.6, 0)))
    _text(d, (1.3, 1.05), f"RS\n{with_unit(source, 'Ω')}", "center")
    x, y, clear = 2.6, 0.0, 0.0  # `clear` is where the next shunt element has room
    for branch in branches:
        if branch is not branches[-1] and _end(branch, x, clear) > _ROW - _LEG:
            mark = chr(ord("A") + round(-y / _PITCH))
            _wire(d, (x, y), (x + 0.8, y))
            d.add(elm.Dot(open=True).at((x + 0.8, y)).right().label(mark, "right"))
            x, y, clear = 0.8, y - _PITCH, 0.0
            _wire(d, (0, y), (x, y))
            d.add(elm.Dot(open=True).at((0, y)).right().label(mark, "left"))
        if branch.shunt:
            x = _shunt(d, branch, x, y, clear)
            clear = x + _LEG
        else:
            x = _series(d, branch, x, y)
    end = max(x + 0.5, clear + 0.2)
    _wire(d, (x, y), (end, y))
    d.add(elm.Resistor().endpoints((end, y), (end, y - _DROP)))
    d.add(elm.Ground().at((end, y - _DROP)))
    d.anchors["RL"] = (end, y)
    _text(d, (end + 0.5, y - _DROP / 2), f"RL\n{with_unit(load, 'Ω')}", "left")
    d.add(elm.Line().endpoints((end + 2.9, y), (end + 3, y)).color("white"))  # a margin
    # And one above the labels.
    d.add(elm.Line().endpoints((0, 2.3), (0.1, 2.3)).color("white"))
    if ax is not None:
        _fit(d, ax)
    return d


def fingerprint(d: Any) -> str:
    """A digest of which symbols and labels stand where, for nbval to compare."""
    parts = []
    for element in d.elements:
        ends = [
            element.absanchors[end]
            for end in ("start", "end", "xy")
            if end in element.absanchors
        ]
        labels = [segment.text for segment in element.segments if hasattr(segment, "text")]
        parts.append((type(element).__name__, in_steps(ends, 0.05).tolist(), labels))
    return f"schematic {digest(*parts)}"


def _fit(d: Any, ax: Any) -> None:
    """Draw on matplotlib axes, with the type scaled along with the symbols."""
    before, others = len(ax.texts), set(ax.get_children())
    d.draw(show=False, canvas=ax)
    mark = fingerprint(d)
    for artist in set(ax.get_children()) - others:
        artist.set_gid(mark)  # a figure's fingerprint takes this in place of the strokes
    box = d.get_bbox()
    ax.set(xlim=(box.xmin - 0.2, box.xmax), ylim=(box.ymin - 0.2, box.ymax + 0.2), aspect=1)
    ax.set_axis_off()
    ax.figure.draw_without_rendering()
    scale = ax.bbox.width / ax.figure.dpi / (box.xmax - box.xmin)
    for text in ax.texts[before:]:
        text.set_fontsize(_POINTS * scale / _SCALE)


def _end(branch: Branch, x: float, clear: float) -> float:
    """Where the pen will be after `branch`."""
    count = len(branch.elements)
    if branch.shunt:
        return max(x, clear) + (_LEG * (count - 1) if branch.parallel else 0)
    return x + (_TRAP if branch.parallel and count == 2 else _LEG * count)


def _series(d: Any, branch: Branch, x: float, y: float) -> float:
    d.anchors.update({element.name: (x, y) for element in branch.elements})
    if branch.parallel and len(branch.elements) == 2:
        left, right = x + 1.1, x + _TRAP - 1.1
        _wire(d, (x, y), (left, y))
        for element, side in zip(branch.elements, (0.5, -0.5), strict=True):
            _part(d, element, (left, y + side), (right, y + side))
        for end in (left, right):
            _wire(d, (end, y + 0.5), (end, y - 0.5))
        _wire(d, (right, y), (x + _TRAP, y))
        labels = "\n".join(_label(element, " ") for element in branch.elements)
        _text(d, (x + _TRAP / 2, y + 1.45), labels, "center")
        return x + _TRAP
    for element in branch.elements:
        _part(d, element, (x, y), (x + _LEG, y))
        _text(d, (x + _LEG / 2, y + 1.05), _label(element), "center")
        x += _LEG
    return x


def _shunt(d: Any, branch: Branch, x: float, y: float, clear: float) -> float:
    """Elements in parallel hang side by side; elements in series share one leg."""
    legs = [[e] for e in branch.elements] if branch.parallel else [list(branch.elements)]
    for leg in legs:
        at, top = max(x, clear), y - 0.8
        _wire(d, (x, y), (at, y))
        _wire(d, (at, y), (at, top))
        d.add(elm.Dot().at((at, y)))
        length = (_DROP - 0.8) / len(leg)
        for i, element in enumerate(leg):
            d.anchors[element.name] = (at, y)
            _part(d, element, (at, top - i * length), (at, top - (i + 1) * length))
            _text(d, (at + 0.45, top - (i + 0.5) * length - 0.1), _label(element), "left")
        d.add(elm.Ground().at((at, y - _DROP)))
        x, clear = at, at + _LEG
    return x


def _label(element: Element, gap: str = "\n") -> str:
    return element.name + gap + with_unit(element.value, UNITS[element.kind])


def _part(d: Any, element: Element, start: _Point, end: _Point) -> None:
    symbol = elm.Inductor() if element.kind == "L" else elm.Capacitor()
    d.add(symbol.endpoints(start, end))


def _wire(d: Any, start: _Point, end: _Point) -> None:
    if start != end:
        d.add(elm.Line().endpoints(start, end))


def _text(d: Any, at: _Point, text: str, align: Any) -> None:
    d.add(elm.Label().at(at).right().label(text, halign=align, valign="center"))
