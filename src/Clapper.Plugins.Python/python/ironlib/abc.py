"""Abstract base classes."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["ABC", "ABCMeta", "abstractmethod"]


def abstractmethod(funcobj: "Any") -> "Any":
    funcobj.__isabstractmethod__ = True
    return funcobj


class ABCMeta(type):
    _abc_registered: "list[type]"

    def __new__(mcls, name: str, bases: "tuple[type, ...]", namespace: "dict[str, Any]") -> "Any":
        cls: "Any" = super().__new__(mcls, name, bases, namespace)
        members = dict(namespace)
        for base in bases:
            for inherited in getattr(base, "__abstractmethods__", ()):
                members.setdefault(inherited, getattr(cls, inherited, None))
        cls.__abstractmethods__ = frozenset(
            [key for key, member in members.items() if getattr(member, "__isabstractmethod__", False)])
        cls._abc_registered = []
        return cls

    def register(cls, subclass: type) -> type:
        if not isinstance(subclass, type):
            raise TypeError("Can only register classes")
        if not issubclass(subclass, cls):
            cls._abc_registered.append(subclass)
        return subclass

    def __instancecheck__(cls, instance: object) -> bool:
        return cls.__subclasscheck__(type(instance))

    def __subclasscheck__(cls, subclass: type) -> bool:
        if not isinstance(subclass, type):
            raise TypeError("issubclass() arg 1 must be a class")
        verdict = getattr(cls, "__subclasshook__")(subclass)
        if verdict is not NotImplemented:
            return verdict
        return cls in subclass.__mro__ or issubclass(subclass, tuple(cls._abc_registered + type.__subclasses__(cls)))


class ABC(metaclass=ABCMeta):
    __slots__ = ()
