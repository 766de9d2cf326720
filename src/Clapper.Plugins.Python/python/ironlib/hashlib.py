"""The MD5, SHA-1 and SHA-2 digests."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["md5", "new", "sha1", "sha224", "sha256", "sha384", "sha512"]

_MODULES = {"md5": "_md5", "sha1": "_sha1", "sha224": "_sha256", "sha256": "_sha256", "sha384": "_sha512",
            "sha512": "_sha512"}


def new(name: str, data: "Any" = b"", *, usedforsecurity: bool = True) -> "Any":
    algorithm = name.lower().replace("sha-", "sha")
    if algorithm not in _MODULES:
        raise ValueError("unsupported hash type " + name)
    digest = getattr(__import__(_MODULES[algorithm]), algorithm)()
    digest.update(data)
    return digest


def _constructor(name: str) -> "Callable[..., Any]":
    def construct(string: "Any" = b"", *, usedforsecurity: bool = True) -> "Any":
        return new(name, string)
    return construct


md5, sha1, sha224, sha256, sha384, sha512 = map(_constructor, sorted(_MODULES))
