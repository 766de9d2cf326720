"""IronPython has no __class_getitem__, so classes that take a subscript need a metaclass."""

from abc import ABCMeta


class SubscriptMeta(ABCMeta):
    """Generic and collections.abc share this one, so that a class can derive from both."""

    def __getitem__(cls, parameters: object) -> type:
        return cls
