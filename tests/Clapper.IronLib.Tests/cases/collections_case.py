from abc import ABC, abstractmethod
from collections import Counter, OrderedDict, abc, defaultdict, deque, namedtuple
from typing import Any

from harness import attempt, check, each, number, pick, texts

Track: Any = namedtuple("Track", "title, length year", defaults=[0, None])


class Headers(abc.MutableMapping):
    def __init__(self) -> None:
        self.fields: Any = OrderedDict()

    def __getitem__(self, key: str) -> Any:
        return self.fields[key.lower()]

    def __setitem__(self, key: str, value: Any) -> None:
        self.fields[key.lower()] = value

    def __delitem__(self, key: str) -> None:
        del self.fields[key.lower()]

    def __iter__(self) -> Any:
        return iter(self.fields)

    def __len__(self) -> int:
        return len(self.fields)


class Shelf(abc.MutableSequence):
    def __init__(self, items: Any) -> None:
        self.items = list(items)

    def __getitem__(self, index: Any) -> Any:
        return self.items[index]

    def __setitem__(self, index: Any, item: Any) -> None:
        self.items[index] = item

    def __delitem__(self, index: Any) -> None:
        del self.items[index]

    def __len__(self) -> int:
        return len(self.items)

    def insert(self, index: int, item: Any) -> None:
        self.items.insert(index, item)


class Letters(abc.MutableSet):
    def __init__(self, letters: Any) -> None:
        self.letters = set(letters)

    def __contains__(self, letter: object) -> bool:
        return letter in self.letters

    def __iter__(self) -> Any:
        return iter(sorted(self.letters))

    def __len__(self) -> int:
        return len(self.letters)

    def add(self, letter: str) -> None:
        self.letters.add(letter)

    def discard(self, letter: str) -> None:
        self.letters.discard(letter)


class Source(ABC):
    @abstractmethod
    def read(self) -> str:
        """Subclasses must supply it."""


def exercise(container: Any, methods: str, arguments: Any) -> None:
    """Calls methods at random. Each is given as its name and its number of arguments."""
    def step(name: str, *args: Any) -> Any:
        result = attempt(getattr(container, name), *args)
        contents = container.items() if isinstance(container, abc.Mapping) else container
        return result is container or result, list(contents)

    for _ in range(200):
        method = pick(methods.split())
        check(step, method[:-1], *[pick(arguments) for _ in range(int(method[-1]))])


def count(left: Any, right: Any) -> Any:
    a, b = Counter(left), Counter(right)
    combined = [a + b, a - b, a | b, a & b, a.most_common(2), list(a.elements()), repr(a), a["?"], "?" in a]
    a.subtract(b)
    combined += [a.copy(), +a, -a]
    a += b
    return combined, a


def fields(names: str, rename: bool) -> Any:
    return getattr(namedtuple("T", names, rename=rename), "_fields")


def group() -> Any:
    groups: Any = defaultdict(list)
    for word in "zoo ant zip bee".split():
        groups[word[0]].append(word)
    without_factory: Any = defaultdict()
    return groups, groups.get("q"), "q" in groups, groups.copy()["q"], repr(groups), attempt(lambda: without_factory[1])


def run(folder: str) -> None:
    changes = "__setitem__2 __setitem__2 setdefault2 __delitem__1 pop1 pop2 get1 __contains__1 popitem0 "
    exercise(OrderedDict(), changes + "__setitem__2 move_to_end1 move_to_end2 popitem1 copy0",
             [0, 1, 1.5, None, "", "a", "b", (1, 2), 2 ** 70, -1, 8, 16])
    exercise(Headers(), changes, "aAbBcd")
    exercise(Shelf([]), "append1 insert2 pop0 pop1 remove1 index1 count1 reverse0 __contains__1", range(4))
    exercise(Letters("ab"), "__ior__1 __isub__1 __iand__1 __ixor__1 isdisjoint1 remove1 pop0", ["a", "b", "bc", "cad"])
    exercise(deque(maxlen=4), "append1 appendleft1 pop0 popleft0 rotate1 remove1 count1 reverse0 index1", range(-2, 3))
    each(lambda pair: count(*pair), zip(texts("zyxab", 9, 25), texts("zyxab", 9, 25)))
    check(group)
    pairs = [(number(0, 999), index) for index in range(30)]
    check(lambda: (OrderedDict(pairs) == OrderedDict(dict(pairs[::-1])), list(reversed(OrderedDict(pairs)))))
    check(lambda: (OrderedDict.fromkeys("zebra"), OrderedDict(a=1) | OrderedDict(b=2), OrderedDict(a=1) == {"a": 1}))
    check(lambda: OrderedDict([([], 1)]))
    track = Track("t", year=1999)
    check(lambda: (track, repr(track), track.year, track._asdict(), track._replace(length=3), Track._fields,
                   Track._field_defaults, Track._make("abc"), track == ("t", 0, 1999), Track.__module__))
    each(lambda options: Track("t", **options), [{"title": 1}, {"genre": 1}])
    each(lambda args: Track(*args), ["", "abcd"])
    check(lambda: setattr(track, "year", 1))
    each(lambda names: (attempt(fields, names, False), fields(names, True)), ["a a", "def", "_a", "1", ""])
    kinds = [getattr(abc, name) for name in (
        "Callable Collection Container Generator Hashable Iterable Iterator KeysView Mapping MutableMapping "
        "MutableSequence MutableSet Reversible Sequence Set Sized").split()]
    for sample in ("", b"", 1, None, [], (), {}, set(), frozenset(), range(1), deque(), OrderedDict(), track, Headers(),
                   (x for x in ""), len, run):
        check(lambda: [kind.__name__ for kind in kinds if isinstance(sample, kind)])
    check(lambda: (Letters("ab") <= Letters("abc"), Letters("ab") == {"a", "b"}, list(Letters("ab") ^ Letters("bc"))))
    check(lambda: type("Unfinished", (Source,), {})())
    check(lambda: type("Partial", (abc.Mapping,), {})())
