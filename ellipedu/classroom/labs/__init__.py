"""Labs: `lab` follows the controls, `stage` draws the frames, and `player` shows them."""

from .lab import Lab

__all__ = ["Lab"]
