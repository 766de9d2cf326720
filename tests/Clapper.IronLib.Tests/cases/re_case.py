import re
from typing import Any

from harness import attempt, check, each, pick, texts

SUBJECTS = ["", "ab ab\nAB_9 é-b\n", "aab{,} [a]\\ #"]
PATTERNS = r"""
    (?P<first>a)(b)(?P<last>\s)? (a)|(b) ((a)(b)) (?P<x>a)(?P=x) (a)\1 (a)?(?(1)b|\s) (?i)AB (?i:A)b (?s).$ (?m)^\w+$
    b\Z \Aa (?a)\w+\b (?a)[\W\d]+ [^\W\d_]+ [\s\S]{3} []a] [^]a] [a\]\\-] [\w-]+ a{,1}b a{2} a{,} a{ \{,\} \x61\142
    (?<=a)b (?<!a)b a(?=b) a(?!b) a*? |a \b a(?#note)b (?x)a\ ?b#c [\b] \é \_ \u00e9
    ( ) [a a** * \q (?P<1>a) (?P<a>a)(?P<a>b) \2 [b-a] (?z) (?<n>a) \p{L}
""".split()


def details(found: Any) -> Any:
    return found and (found[0], found.groups(), found.groupdict("-"), found.span(), found.lastindex, found.lastgroup,
                      [found.span(number + 1) for number in range(found.re.groups)])


def apply(pattern: Any, subject: Any, flags: int = 0) -> Any:
    compiled = re.compile(pattern, flags)
    return ([details(find(subject)) for find in (compiled.search, compiled.match, compiled.fullmatch)],
            compiled.findall(subject), compiled.split(subject), compiled.subn(lambda found: found[0] * 2, subject),
            [found.end() for found in compiled.finditer(subject, 1, 7)], details(compiled.match(subject, pos=1)))


def random_pattern() -> str:
    atoms = ["a", "b", ".", r"\w", r"\W", r"\s", r"\S", r"\d", "[^a]", "(a|b)", "(?:ab)", r"(\w)"]
    return "".join([pick(["", "", "", "^", r"\b", "a|"]) + pick(atoms) + pick(["", "", "*", "+", "?", "+?", "{1,2}"])
                    for _ in range(pick([1, 2, 3]))])


def run(folder: str) -> None:
    for subject in SUBJECTS:
        each(lambda pattern: apply(pattern, subject), PATTERNS)
    for subject in texts("aabB 1\né", 9, 120):
        check(apply, random_pattern(), subject, int(pick([0, re.I, re.M | re.S, re.A | re.S])))
    check(apply, rb"(\w)\s?", b"a \xe9b")
    check(apply, "(a b) # (note\n [ #]", "ab#", int(re.VERBOSE))
    each(lambda template: re.sub("(?P<n>a)(x)?", template, "bab"),
         [r"\1\2", r"\g<n>\g<0>0", r"\n\\\.\0\101", "$1", r"\3", r"\q", r"\g<none>", "\\"])
    each(lambda pattern: re.sub(pattern, "-", "a\U0001F600\U0001F601\U00020000é"),
         ["\U0001F600+", "[\U0001F300-\U0001F600é]", r"[\U00010000-\U0010ffff]", "[^a\U0001F601]"])
    each(lambda text: re.escape(text), ["".join(map(chr, range(130))), "é", b"a.b"])
    found: Any = re.search("(?P<n>b)(c)", "abcd")
    check(lambda: (found.group(), found.group(1, "n", 2), found["n"], found.start(2), found.end("n"), found.string,
                   found.pos, found.endpos, found.expand(r"\2\1"), repr(found), isinstance(found, re.Match)))
    each(lambda group: found.group(group), [3, -1, "none"])
    check(lambda: (repr(re.compile("a", re.I | re.S)), found.re.pattern, found.re.flags, dict(found.re.groupindex)))
    check(lambda: (re.split(",", "a,b,c", maxsplit=1), re.sub("a", "b", "aAa", count=2, flags=re.IGNORECASE)))
    check(lambda: (next(re.finditer(pattern="a", string="ba")).start(), re.fullmatch("a|ab", "ab") is not None))
    check(lambda: [attempt(re.search, *args) for args in (("a", b"a"), (b"a", "a"), ("a", None), (None, "a"))])
