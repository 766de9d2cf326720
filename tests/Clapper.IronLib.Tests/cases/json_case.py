import io
import json
from collections import OrderedDict, namedtuple
from typing import Any

from harness import check, each, number, pick, texts

PIECES = ["a", "é", "\U0001F600", '"', "\\", "/", "\n", "\x00", "\x7f", "\u2028", "\ud800", " "]
Pair = namedtuple("Pair", "a b")


class Score(int):
    pass


class Name(str):
    pass


class SetEncoder(json.JSONEncoder):
    def default(self, o: Any) -> Any:
        return sorted(o) if isinstance(o, set) else super().default(o)


def random_value(depth: int) -> Any:
    kind = number(0, 6 if depth else 4)
    if kind == 5:
        return [random_value(depth - 1) for _ in range(number(0, 4))]
    if kind == 6:
        return OrderedDict((key, random_value(depth - 1)) for key in texts(PIECES, 3, number(0, 5)))
    return [pick([None, True, False]), number(-9, 9), number(-999, 999) ** 9, texts(PIECES, 6, 1)[0],
            number(-2 ** 52, 2 ** 52) * 2.0 ** number(-80, 20)][kind]


def failure(text: str) -> Any:
    try:
        return json.loads(text)
    except json.decoder.JSONDecodeError as error:
        return error.msg, error.pos, error.lineno, error.colno, error.doc, str(error), isinstance(error, ValueError)


def edit_parsed() -> Any:
    parsed = json.loads('{"z": 1, "y": 2, "x": 3, "z": 4}')
    del parsed["y"]
    parsed[5] = parsed["y"] = parsed.pop("z")
    parsed.setdefault("a", [])
    return parsed, parsed.copy(), repr(parsed), type(parsed) is dict, parsed == dict(parsed), parsed[5.0]


def dump_circular() -> str:
    loop: Any = []
    loop.append(loop)
    return json.dumps(loop)


def dump_to_stream() -> str:
    stream = io.StringIO()
    json.dump({"b": [1], "a": {}}, stream, sort_keys=True, indent="\t")
    return stream.getvalue()


def dump_deep() -> str:
    nested: Any = []
    for _ in range(200000):
        nested = [nested]
    return json.dumps(nested)


def run(folder: str) -> None:
    values = [random_value(3) for _ in range(150)]
    each(lambda value: json.dumps(value), values)
    each(lambda value: json.dumps(value, indent=2, ensure_ascii=False), values)
    each(lambda value: json.dumps(value, indent=0, separators=(";", "=")), values[:30])
    each(lambda value: json.loads(json.dumps(value, indent=1)), values)
    each(lambda value: json.dumps(value), [
        0.1, -0.0, 1e15, 1e16, 12345678901234568.0, 1e-4, 1e-5, 5e-324, 856.77300737, 1e100, float("nan"),
        -float("inf"), Score(3), Name("n"), (1, ()), {1.5: 1}, {None: 1}, {True: 1}, {(1,): 1}, b"x", {1}])
    broken = texts(["{", "}", "[", "]", ",", ":", '"k"', '"', "1", "-", "0", ".5", "e3", "null", "\n", "\\"], 7, 400)
    # CPython 3.13 has its own message for a trailing comma.
    each(lambda text: failure(text), [text for text in broken if ",]" not in text.replace("\n", "").replace("}", "]")])
    each(lambda text: failure(text), [
        '"\\u12"', '"\\u12g4" ', '"\\ud83d\\ude00"', '"\\ud83d"', '"\\x"', '"\t"', "\ufeff1", "NaN", "-Infinity", "-0",
        "1E400", "2147483648", '{"a" 1}', '{"a": 1 "b"}', '[1]\n\n x', "tru", '"\\/\\b\\f\\r"'])
    each(lambda name: json.loads('["é"]'.encode(name)),
         ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "utf-32-be", "latin-1"])
    each(lambda value: json.loads(value), [None, 5, bytearray(b"1")])
    check(lambda: json.loads('{"b": {"c": 1}, "a": 2}', object_pairs_hook=list))
    check(lambda: json.loads('{"b": {"c": 1}}', object_hook=len))
    check(lambda: json.loads("[1, 2.50, NaN]", parse_int=str, parse_float=str, parse_constant=str))
    check(lambda: json.loads('"\t"', strict=False))
    check(lambda: json.load(io.BytesIO(b"[1]")))
    check(lambda: json.JSONDecoder().raw_decode('x = {"a": 1};', 4))
    check(lambda: json.dumps({(1,): 1, "a": 2}, skipkeys=True))
    check(lambda: json.dumps({10: 0, 9: 0}, sort_keys=True))
    check(lambda: json.dumps(float("inf"), allow_nan=False))
    check(lambda: json.dumps([{2, 1}], cls=SetEncoder))
    check(lambda: json.dumps(range(2), default=list))
    check(lambda: json.dumps(Pair(1, 2)))
    check(lambda: json.loads("[" * 200000))
    for scenario in (edit_parsed, dump_circular, dump_to_stream, dump_deep):
        check(scenario)
