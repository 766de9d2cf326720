"""The part of PyGObject that Clapper's enhancers use, as a thin layer over the package `clapper`."""
import sys

from ._base import Namespace, lacking

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

version_info = (3, 42, 0)
__version__ = "3.42.0"

_VERSIONS = {"GLib": "2.0", "GObject": "2.0", "Gio": "2.0", "Gst": "1.0", "GstTag": "1.0", "Clapper": "0.0"}


def _unavailable(namespace: str) -> str:
    return lacking("the namespace " + namespace) + "; it has " + ", ".join(sorted(_VERSIONS))


def require_version(namespace: str, version: str) -> None:
    if namespace not in _VERSIONS:
        raise ValueError(_unavailable(namespace))
    if version != _VERSIONS[namespace]:
        raise ValueError(lacking("version {0} of {1}".format(version, namespace)) + "; it has " + _VERSIONS[namespace])


def require_versions(versions: "dict[str, str]") -> None:
    for namespace, version in versions.items():
        require_version(namespace, version)


def get_required_version(namespace: str) -> "str | None":
    return _VERSIONS.get(namespace)


class _Repository(Namespace):
    def __getattr__(self, name: str) -> "Any":
        # `from … import` would put its own message in place of an AttributeError's.
        raise AttributeError(name) if name.startswith("_") else ImportError(_unavailable(name))


repository = sys.modules["gi.repository"] = _Repository("gi.repository")
repository.__path__ = []
for _name in _VERSIONS:
    sys.modules["gi.repository." + _name] = repository.__dict__[_name] = Namespace("gi.repository." + _name)
