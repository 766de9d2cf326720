"""What every namespace is built from: enums, and the error for a name that is not here."""
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType
    from typing import Any
else:
    ModuleType = type(sys)


def lacking(name: str) -> str:
    return name + " is not provided by the gi package of Clapper.Plugins"


class Namespace(ModuleType):
    """Shows the `__all__` of the module gi._<name>, which is imported on first use."""

    def __getattr__(self, name: str) -> "Any":
        namespace = self.__name__.rsplit(".", 1)[1]
        if not name.startswith("__") or name == "__all__":
            module = "gi._" + namespace.lower()
            __import__(module)
            names = sys.modules[module].__dict__
            self.__dict__.update([(shown, names[shown]) for shown in names["__all__"] + ["__all__"]])
        if name in self.__dict__:
            return self.__dict__[name]
        raise AttributeError(lacking(namespace + "." + name))


def _missing(owner: "type", name: str) -> AttributeError:
    if owner.__module__.startswith("gi."):
        return AttributeError(lacking(owner.__name__ + "." + name))
    return AttributeError("'{0}' has no attribute '{1}'. If it should be inherited: {2}".format(owner.__name__, name, lacking("it")))


class _ProvidedType(type):
    def __getattr__(cls, name: str) -> "Any":
        raise _missing(cls, name)


class Provided(metaclass=_ProvidedType):
    """A class of which we have only the members that enhancers are known to use."""

    def __getattr__(self, name: str) -> "Any":
        raise _missing(type(self), name)


class Enum(int):
    """Also serves for flags, of which a combination is a plain int."""

    members: "dict[int, Enum]" = {}
    value_nick = ""
    value_name = ""

    def __new__(cls, value: int) -> "Enum":
        return cls.members[value] if value in cls.members else int.__new__(cls, value)

    @classmethod
    def named(cls, nick: str) -> "Any":
        return getattr(cls, nick.upper().replace("-", "_"))


def enum(name: str, members: "dict[str, int]") -> "Any":
    made: "Any" = _ProvidedType(name, (Enum,), {"members": {}, "__module__": __name__})
    for key, value in members.items():
        member = made.members[value] = int.__new__(made, value)
        member.value_nick = key.lower().replace("_", "-")
        member.value_name = key.upper()
        setattr(made, key.upper(), member)
    return made
