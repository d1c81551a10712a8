"""What the lessons share: figures, labs, exercise checks and displays.

The names load on first use, so that the `ellipedu` command starts without matplotlib.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "controls": ["Choice", "Entry", "Slider"],
    "displays": ["download", "show", "sound", "table"],
    "exercises": ["check"],
    "figures": ["Panel", "figure"],
    "labs": ["Lab"],
    "plots": ["handle", "label", "mask", "plot"],
    "quantities": ["read_frequency"],
    "studio": ["design_studio"],
}
__all__ = sorted(name for names in _HOMES.values() for name in names)


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
