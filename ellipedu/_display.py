"""Lesson 05: a filter in a notebook, as its specification, its factors and its sections."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._units import with_prefix

if TYPE_CHECKING:
    from .filters.filter import Filter


def as_html(f: "Filter") -> str:
    """All three, with units."""
    kind = "Analog" if f.fs is None else f"Digital (fs = {with_prefix(f.fs, 'Hz', 6)})"
    variant = "" if f.variant == "a" else f", type {f.variant}"
    passing, stopping = (
        " and ".join(_frequency(f, edge) for edge in np.atleast_1d(edges))
        for edges in (f.passband, f.stopband)
    )
    name = "s" if f.fs is None else "z"
    header = "<tr><th>section</th><th>f₀</th><th>Q</th><th>null</th></tr>"
    rows = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in _sections(f))
    return (
        f"<p><b>{kind} {f.btype} of order {f.order}{variant}.</b><br>"
        f"Passband: {f.rp:.4g} dB of ripple, which ends at {passing}.<br>"
        f"Stopband: at least {f.rs:.4g} dB, reached at {stopping}.</p>"
        f'<p>G({name}) = {f.gain:.6g} <span style="display: inline-block; max-width: 80%; '
        f'vertical-align: middle; text-align: center">{_factors(f.zeros, name)}'
        f'<span style="display: block; border-top: 1px solid">{_factors(f.poles, name)}'
        f"</span></span></p><table>{header}{rows}</table>"
    )


def _frequency(f: "Filter", value: float) -> str:
    hertz = value if f.fs else value / (2 * math.pi)
    text = (
        with_prefix(hertz, "Hz", 6) if hertz >= 1 else f"{hertz:.6g} Hz"
    )  # mHz looks like MHz
    return text if f.fs else f"{text} ({value:.6g} rad/s)"


def _factors(roots: NDArray[np.complex128], name: str) -> str:
    """A quadratic for each pair of roots, and a straight line for each real one."""

    def term(coefficient: float, power: str = "") -> str:
        sign = "−" if coefficient < 0 else "+"
        return f"\xa0{sign}\xa0{abs(coefficient):.6g}{power}" if coefficient else ""

    factors = [
        f"({name}²{term(-2 * r.real, name)}{term(abs(r) ** 2)})"
        for r in roots[roots.imag > 0]
    ]
    factors += [f"({name}{term(-r.real)})" if r else name for r in roots[roots.imag == 0]]
    return " ".join(factors) or "1"


def _ringing_like(z: NDArray[Any], fs: float) -> NDArray[Any]:
    """The analog roots that ring as `z` do, in the unit of `fs`."""
    return np.log(z + 1e-300) * fs / (2 * math.pi)  # a pole may lie at 0


def _sections(f: "Filter") -> list[list[str]]:
    """A row for each real pole or pair. The highest Q comes first, and takes the nearest null."""
    poles, zeros = f.poles[f.poles.imag >= 0], f.zeros[f.zeros.imag > 0]
    if f.fs is not None:
        poles, zeros = (_ringing_like(z, f.fs) for z in (poles, zeros))
    real = f.poles[f.poles.imag >= 0].imag == 0
    qs = np.where(real, 0, abs(poles) / (-2 * poles.real))
    nulls, rows = zeros.imag.tolist(), list[list[str]]()
    for i in np.argsort(-qs, kind="stable"):
        f0, null = abs(poles[i]), "none"
        if nulls:
            null = _frequency(f, nulls.pop(np.argmin(abs(np.array(nulls) - f0))))
        q = "real pole" if real[i] else f"{qs[i]:.4g}"
        rows.append([str(len(rows) + 1), _frequency(f, f0), q, null])
    return rows
