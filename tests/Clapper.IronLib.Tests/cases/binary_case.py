"""base64 and hashlib."""

import base64
import hashlib
from typing import Any

from harness import blobs, check, each, texts


def hash_in_steps(name: str) -> Any:
    digest = hashlib.new(name, b"a", usedforsecurity=False)
    early, fork = digest.hexdigest(), digest.copy()
    digest.update(bytearray(b"b"))
    fork.update(memoryview(b"c"))
    return early, digest.digest(), fork.hexdigest(), digest.name, digest.digest_size, digest.block_size


def run(folder: str) -> None:
    samples = blobs(130, 25) + [b""]
    for kind in ("b64", "urlsafe_b64", "standard_b64", "b32", "b16"):
        encode, decode = getattr(base64, kind + "encode"), getattr(base64, kind + "decode")
        each(lambda data: (encode(data), decode(encode(data)), decode(encode(data).decode())), samples)
        each(lambda data: encode(data), ["text", None, bytearray(b"a")])
    each(lambda data: base64.decodebytes(base64.encodebytes(data)) + base64.encodebytes(data), samples)
    each(lambda text: base64.b64decode(text),
         [text + padding for text in texts("Qa9+/-\n ", 9, 60) for padding in ("", "=", "===")])
    each(lambda text: base64.b64decode(text, validate=True), ["YQ==", "Y Q==", "YQ"])
    each(lambda text: base64.b32decode(text, casefold=True, map01=b"L"), ["me======", "ME", "M=======", "01AAAAA8"])
    each(lambda text: base64.b16decode(text), ["ab", "A", "AB"])
    for name in ("md5", "sha1", "sha224", "sha256", "sha384", "sha512"):
        each(lambda data: getattr(hashlib, name)(data).hexdigest(), samples[:8] + ["text"])
        check(hash_in_steps, name)
    each(lambda name: hashlib.new(name).hexdigest(), ["SHA256", "nothing"])
