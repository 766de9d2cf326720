# Each Python has its own: Iron/IronModule.cs and _clapper_worker/connection.py.
from typing import Any

def ask(request: tuple[Any, ...]) -> tuple[str | None, Any]: ...
