"""A weighted calibration curve in native cells: one curve, or many with a row each."""

from xl_isoquant.steps.curve.declaration import MODELS, WEIGHTINGS, Curve

__all__ = ["MODELS", "WEIGHTINGS", "Curve"]
