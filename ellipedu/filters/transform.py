"""Lesson 09: from the low-pass prototype to any band, analog or digital."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arguments as arg
from .edges import BAND_SYNONYMS, BAND_TYPES, Band, geometric_mean, read_edges
from .filter import Filter, check_analog_lowpass, moved_to
from .prototype import prototype

_EDGE_ERROR = 0.02  # dB by which rounding the roots may change the loss at a ripple edge


@arg.explains_scipys_keywords
def ellip(
    n: int,
    rp: float,
    rs: float,
    edges: ArrayLike,
    btype: str = "lowpass",
    fs: float | None = None,
    variant: str = "a",
) -> Filter:
    """The elliptic filter of prototype order `n` whose ripple band ends at `edges`.

    It is analog, with `edges` in rad/s, unless a sampling rate `fs` is given.

    >>> ellip(2, 0.5, 40, 1000, fs=44100).sos.round(6).tolist()
    [[0.015613, -0.004845, 0.015613, 1.0, -1.789562, 0.817506]]
    """
    return transform(prototype(n, rp, rs, variant), edges, btype, fs)


@arg.explains_scipys_keywords
def transform(
    f: Filter, edges: ArrayLike, btype: str = "lowpass", fs: float | None = None
) -> Filter:
    """Move the analog low-pass `f` so that its 1 rad/s lands on `edges`.

    That is the ripple edge of a `prototype` or `minimum_q` filter, and the 3.01 dB point
    of an `hourglass`. With `fs`, the result is digital and the edges are prewarped.

    >>> from ellipedu import hourglass
    >>> f = transform(hourglass(5, 40), [300, 3400], "bandpass", fs=8000)
    >>> f.attenuation([300, 3400]).round(4).tolist()
    [3.0103, 3.0103]
    """
    check_analog_lowpass(f)
    if isinstance(btype, str) and btype == "s":
        raise ValueError("btype 's' is MATLAB's flag for analog. Omit it, and omit fs too.")
    btype = arg.choice("btype", btype, BAND_TYPES, BAND_SYNONYMS)
    fs = arg.sampling_rate(fs)
    band = Band(btype, read_edges("edges", edges, fs), fs)
    if len(band.edges) != (2 if btype.startswith("band") else 1):
        need = "a pair of edges" if btype.startswith("band") else "one edge"
        raise ValueError(f"btype {btype!r} needs {need}, not edges = {edges!r}.")
    zeros, poles, gain = _move(f, band)
    if f.passband != 1:
        band = band._replace(edges=tuple(band.frequencies(f.passband).tolist()))
    moved = moved_to(f, band, (zeros, poles, gain))
    stable = poles.real < 0 if fs is None else abs(poles) < 1
    if not (
        stable.all()
        and 0 < gain < math.inf
        and abs(moved.attenuation(band.edges) - f.rp).max() < _EDGE_ERROR
    ):
        raise ValueError(
            f"Floats cannot hold this filter at edges = {edges!r}: its poles round onto "
            "the edge of stability. Lower the order, widen the band, or keep the edges "
            "further from 0 and fs/2."
        )
    return moved


def _move(f: Filter, band: Band) -> tuple[NDArray[Any], NDArray[Any], float]:
    """SciPy's transformations of the roots. Its gains are products that can overflow."""
    zeros, poles, gain = f.zeros, f.poles, f.gain
    edges = band.analog()
    if band.btype == "lowpass" and band.fs is None:  # a scaling, which spares a slow import
        with np.errstate(over="ignore"):
            gain *= np.float64(edges[0]) ** (len(poles) - len(zeros))
        return zeros * edges[0], poles * edges[0], float(gain)
    from scipy import signal

    width = edges[0] if len(edges) == 1 else edges[1] - edges[0]
    with np.errstate(all="ignore"):
        if band.btype in ("highpass", "bandstop"):  # a band-stop is a high-pass's band-pass
            zeros, poles, _ = signal.lp2hp_zpk(zeros, poles, 1)
            gain = abs(f.response(0))  # what was at DC is now at infinity
        if len(edges) == 1:
            zeros, poles, gain = signal.lp2lp_zpk(zeros, poles, gain, width)
        else:
            centre = geometric_mean(edges)
            pairs = len(zeros)
            zeros, poles, gain = signal.lp2bp_zpk(zeros, poles, gain, centre, width)
            _mend_small_roots(zeros[: 2 * pairs], centre)
            _mend_small_roots(poles, centre)
        # s = (z - 1)/(z + 1), and each root r leaves a factor 1 - r.
        if band.fs is not None:
            factors = 1 / abs(1 - poles)
            factors[: len(zeros)] *= abs(1 - zeros)
            gain *= factors.prod()
            zeros, poles, _ = signal.bilinear_zpk(zeros, poles, 1, 0.5)
    return zeros, poles, float(gain)


def _mend_small_roots(roots: NDArray[Any], centre: float) -> None:
    """In a wide band, one root of each quadratic has cancelled: take it from their product."""
    first, second = np.split(roots, 2)
    for small, large in ((first, second), (second, first)):
        lost = abs(small) < abs(large) / 4
        small[lost] = centre / large[lost] * centre
