"""The host's requests to one enhancer, served alike on both Pythons. A process, or an engine, has one enhancer."""
import sys
from _thread import get_ident

from ._enhancer import Cancellable, Enhancer, Extractable, Playlistable, Property, Reactable
from ._errors import ask, guarded, is_own, own_folders
from ._objects import API

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["call", "configure", "create", "current_context", "enhancer_class", "guarded", "load", "prepare", "release"]

_JOBS = ("extract", "parse")


class _Enhancer:
    source: "dict[str, Any]"
    context: "Any"
    code: "Any"
    type: "Any"

    # The attribute of each property, by its name with neither case nor separators.
    attributes: "dict[str, str]" = {}

    # Each instance has a thread of its own.
    contexts: "dict[int, Any]" = {}
    tracked: "set[str]" = set()


def current_context() -> "Any":
    """That of the instance whose thread this is, or else the module's."""
    return _Enhancer.contexts.get(get_ident(), _Enhancer.context)


def enhancer_class() -> "Any":
    return _Enhancer.type


def prepare(source: "dict[str, Any]", context: "Any") -> None:
    _Enhancer.source, _Enhancer.context = source, context
    folders = [source["folder"]] + source["dependency_folders"]
    own_folders.extend(folder.rstrip("/") + "/" for folder in folders)
    sys.path[1:1] = folders

    # A cached file is told from its source by size and whole seconds, which two quick saves can share.
    sys.dont_write_bytecode = True
    with open(source["file"], "rb") as file:
        _Enhancer.code = compile(file.read(), source["file"], "exec", dont_inherit=True)


def load() -> "dict[str, Any]":
    # By its path, not by import: its name may be no identifier, or that of a module which is loaded already.
    name, path = _Enhancer.source["module"], _Enhancer.source["file"]
    module = type(sys)(name if name not in sys.modules else "_enhancer_" + name)
    module.__file__ = path
    if path.endswith("/__init__.py"):
        module.__path__ = [path.rsplit("/", 1)[0]]
        module.__package__ = module.__name__
    sys.modules[module.__name__] = module
    try:
        exec(_Enhancer.code, module.__dict__)
    finally:
        _track_imports()

    found = _Enhancer.type = _find_class(module)
    if found is None:
        return {"hint": path + " has no class that derives from clapper.Extractable, Playlistable or Reactable and defines its methods"}
    members = [(attribute, getattr(found, attribute, None)) for attribute in dir(found)]
    properties = [(attribute, value) for attribute, value in members if isinstance(value, Property)]
    _Enhancer.attributes = {_bare(attribute): attribute for attribute, _ in properties}
    declared = [value.declare(attribute.strip("_")) for attribute, value in properties]
    return {"methods": _methods_of(found), "reactable": issubclass(found, Reactable), "properties": declared}


def create(context: "Any") -> "Any":
    _Enhancer.contexts[get_ident()] = context
    instance = _Enhancer.type.__new__(_Enhancer.type)
    instance.__dict__["_clapper_context"] = context
    instance.__init__()
    return instance


def configure(instance: "Any", name: str, value: "Any") -> None:
    setattr(instance, _Enhancer.attributes[_bare(name)], value)


def call(instance: "Any", method: str, arguments: "list[Any]", token: "Any") -> "Any":
    count = len(sys.modules)
    try:
        return getattr(instance, method)(*(arguments + [Cancellable(token)] if method in _JOBS else arguments))
    finally:
        if len(sys.modules) != count:
            _track_imports()


def release(instance: "Any") -> "Any":
    try:
        return instance.dispose() if hasattr(type(instance), "dispose") else None
    finally:
        _Enhancer.contexts.pop(get_ident(), None)


def _bare(name: str) -> str:
    return name.replace("_", "").replace("-", "").lower()


def _methods_of(candidate: "type") -> "list[str]":
    """A helper of an extractor's that happens to be called `parse` does not make it a parser."""
    kinds = {"extract": Extractable, "parse": Playlistable}
    return [name for name in API["callbacks"] if issubclass(candidate, kinds.get(name, Reactable)) and callable(getattr(candidate, name, None))]


def _find_class(module: "Any") -> "Any":
    """As upstream, it prefers an extractor to a parser to a Reactable. A base class gives way to what derives from it."""
    names = getattr(module, "__all__", None) or list(module.__dict__)
    classes = [value for value in map(module.__dict__.get, names) if isinstance(value, type) and value.__module__.split(".")[0] not in ("clapper", "gi")]
    classes = [value for value in classes if not any(other is not value and issubclass(other, value) for other in classes)]
    if not hasattr(module, "__all__"):
        classes.sort(key=lambda value: (value.__module__ != module.__name__, _first_line(value)))
    adapted = [value.__clapper_adapter__() if hasattr(value, "__clapper_adapter__") else value for value in classes]
    for kind in (Extractable, Playlistable, Reactable):
        for value in adapted:
            if issubclass(value or Enhancer, kind) and (kind is Reactable or _methods_of(value)):
                return value
    return None


def _first_line(candidate: "type") -> int:
    """IronPython's modules do not remember the order of their definitions."""
    return min([member.__code__.co_firstlineno for member in candidate.__dict__.values() if hasattr(member, "__code__")] or [0])


def _track_imports() -> None:
    """The host has found the plain imports in the source. These are the computed ones."""
    for module in list(sys.modules.values()):
        path: "Any" = getattr(module, "__dict__", {}).get("__file__")
        if is_own(path) and path not in _Enhancer.tracked:
            _Enhancer.tracked.add(path)
            ask("import", "track", path)
