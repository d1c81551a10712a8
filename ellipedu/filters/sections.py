"""Lesson 10: second-order sections, ordered and scaled to suit short words."""

import numpy as np
from numpy.typing import NDArray

_Roots = NDArray[np.complex128]


def sections(
    zeros: _Roots, poles: _Roots, gain: float, angles: NDArray[np.float64]
) -> NDArray[np.float64]:
    """SciPy's pairing, with the gain from the input peaking at 1 on `angles` after each."""
    from scipy.signal import zpk2sos

    sos = zpk2sos(zeros, poles, 1.0)
    gains = log_gains(sos, angles)
    order = _quiet_order(gains)
    peaks = np.cumsum(gains[order], axis=0).max(axis=1)
    peaks[-1] = -np.log(gain)
    sos = sos[order]
    sos[:, :3] *= np.exp(-np.diff(peaks, prepend=0))[:, None]
    return sos


def _quiet_order(gains: NDArray[np.float64]) -> list[int]:
    """An order in which no section's rounding noise is amplified much by those after it.

    That amplification is the peak gain of the sections so far, which scaling takes out,
    times the peak gain of the rest. In SciPy's order, by rising Q, it reaches 1e5 at order
    29. So keep to that order only while no other choice is better by a factor of 1.5.
    """
    waiting, order = list(range(len(gains))), list[int]()
    while waiting:
        heads = gains[order].sum(axis=0) + gains[waiting]
        costs = heads.max(axis=1) + (gains.sum(axis=0) - heads).max(axis=1)
        good_enough = np.flatnonzero(costs <= costs.min() + np.log(1.5))
        order.append(waiting.pop(good_enough[0]))
    return order


def log_gains(sos: NDArray[np.float64], angles: NDArray[np.float64]) -> NDArray[np.float64]:
    """The natural logarithm of each section's gain at `angles`, in rad/sample."""
    powers = np.exp(-1j * np.outer(range(3), angles))
    top, bottom = (np.log(abs(half @ powers) + 1e-100) for half in np.hsplit(sos, 2))
    return top - bottom


def is_stable(sos: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Whether each section has its poles inside the unit circle."""
    return (sos[:, 5] < 1) & (abs(sos[:, 4]) < 1 + sos[:, 5])


def probe_angles(poles: _Roots) -> NDArray[np.float64]:
    """Frequencies in rad/sample that crowd round each pole as closely as its peak is wide."""
    upper = poles[poles.imag >= 0]
    offsets = np.sinh(np.linspace(-4, 4, 81))
    near = abs(np.angle(upper))[:, None] + (1 - abs(upper))[:, None] * offsets
    return np.concatenate([near.ravel(), np.linspace(0, np.pi, 257)])
