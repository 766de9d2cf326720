"""What Python enhancers are written against. It runs on IronPython too, so it keeps to the syntax of Python 3.4."""
from ._enhancer import (
    DIRPATH, FILEPATH, GLOBAL, LOCAL, SECRET, Cancellable, Enhancer, Extractable, Playlistable, Property, Reactable, uint,
)
from ._errors import Cancelled
from ._objects import EXPORTS as _EXPORTS
from ._uri import Uri

globals().update(_EXPORTS)

__all__ = [
    "DIRPATH", "FILEPATH", "GLOBAL", "LOCAL", "SECRET", "Cancellable", "Cancelled", "Enhancer", "Extractable",
    "Playlistable", "Property", "Reactable", "Uri", "uint",
]
__all__ += list(_EXPORTS)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    # The classes are made at run time. `enhancers typings` writes stubs for them.
    def __getattr__(name: str) -> Any:
        ...
