"""The design studio of lesson 12: `bench` designs and builds, `report` judges, `view` shows."""

from .view import design_studio

__all__ = ["design_studio"]
