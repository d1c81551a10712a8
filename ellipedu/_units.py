"""Numbers with an SI prefix."""

_PREFIXES = dict(zip(range(-18, 13, 3), [*"afpnµm", "", *"kMGT"], strict=True))


def with_prefix(value: float, unit: str, digits: int = 4) -> str:
    """`value` to `digits` significant digits.

    >>> with_prefix(4.7e-9, "F"), with_prefix(999_970, "Hz"), with_prefix(2e20, "Hz")
    ('4.7 nF', '1 MHz', '2e+20 Hz')
    """
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    thousands, shift = divmod(int(exponent), 3)
    if 3 * thousands not in _PREFIXES:
        return f"{value:.{digits}g} {unit}"
    return f"{float(mantissa) * 10**shift:.{digits}g} {_PREFIXES[3 * thousands]}{unit}"
