"""Of urllib, only the parse module is served."""

__all__ = ["parse"]

from . import parse
