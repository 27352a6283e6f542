"""What the title of a block states of its tank or hold."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from stabcheck.inputs.tables.headers import folded
from stabcheck.inputs.tables.titles import densities_in

_OWNER = r"(?:compartment|comp\.?|tank|hold|room|space)"
_ID = re.compile(
    rf"(?i)(?:{_OWNER} ?(?:ident\w*|id|code|no|nr|number)\b\.? ?[:=]|{_OWNER} (?:ident|id|code) |(?:ident|id) "
    r"?[:=]) ?(\S.*)"
)
_NAME = re.compile(rf"(?i)(?:{_OWNER} ?(?:descr\w*|name)\b\.? ?[:=]?|(?:description|name) ?[:=]) ?(\S.*)")
_EITHER = re.compile(rf"(?i){_OWNER} ?[:=] ?(\S.*)")
_CONTENT = re.compile(r"(?i)\b(?:contents?|liquid|fluid|purpose) ?[:=] ?([^\W\d][^(:=]*)")
_NEXT_KEY = re.compile(
    rf"(?i) \(?(?:(?:{_OWNER} )?(?:name|descr\w*)|contents?|liquid|fluid|density|rho|s\.?g\.?|capacity|frames?) ?[:=].*"
    r"|[-,( ]+(?:(?:at )?trim\b|even keel|continued|cont'?d|page \d).*"
)
_END = r"(?i)\b(?:{}) end\b[ :x=]*(?:at )?([-+]?\d+(?:[.,]\d+)?) ?m\b"
_CODE = r"(?!(?i:no|nr)\b|(?i:no)\d)(?=[\w.-]*\d|[A-Z]{2,5}(?: [-–:] |:|\)|$| [A-Z][a-z]))[A-Za-z0-9][\w.-]{0,11}"
_ID_AND_NAME = (
    re.compile(rf"(?:(?i:{_OWNER}) )?(?P<id>{_CODE})(?:(?: ?[-–:] | )(?P<name>.*))?"),
    re.compile(rf"(?P<name>.*) \((?P<id>(?!PS\)|SB\)|PORT|STBD){_CODE})\)"),
)
_WORD = re.compile(r"\d+|[^\W\d_]+")
_NAMES_NO_TANK = re.compile(
    rf"{_OWNER}|tk|no|nr|(table|sounding|ullage|volume|calibration|moment)s?|capacity|data|grain|heeling"
)


@dataclass(frozen=True)
class Title:
    """`words` are the lines that may name the tank. The ends are in the book's own axes.

    `is_keyed` says that the id or the name is called so, as in "Compartment ident: R2.01", and is not a guess.
    """

    id: str | None = None
    name: str | None = None
    content: str | None = None
    density_t_m3: float | None = None
    aft_end_m: float | None = None
    fore_end_m: float | None = None
    words: tuple[str, ...] = ()
    is_keyed: bool = False

    def __str__(self) -> str:
        return " ".join(filter(None, (self.id, self.name))) or " ".join(self.words)


def read_title(lines: Sequence[str], own: Sequence[str]) -> Title:
    """`own` are those of the lines that do not stand over other blocks too."""
    id_, name, either = (_first(pattern, lines) for pattern in (_ID, _NAME, _EITHER))
    is_keyed = bool(id_ or name or either)
    free = [_NEXT_KEY.sub("", line) for line in own if "=" not in line and not _CONTENT.match(line)][-4:]
    words = [each for each in (id_, name, either) if each] or free
    if not (id_ and name):
        found = [match for text in words if text != name for each in _ID_AND_NAME if (match := each.fullmatch(text))]
        if found and (not id_ or found[0].string == id_):
            id_, name = found[0]["id"], name or found[0]["name"]
        name = name or next((text for text in words if not found or text != found[0].string), None)
    ends = (_first(re.compile(_END.format(end)), lines) for end in ("aft", "fore|fwd|forward"))
    aft_m, fore_m = (float(end.replace(",", ".")) if end else None for end in ends)
    density_t_m3 = next((figure for _, figure in densities_in(lines)), None)
    return Title(id_, name, _first(_CONTENT, lines), density_t_m3, aft_m, fore_m, tuple(words), is_keyed)


def _first(pattern: re.Pattern[str], lines: Sequence[str]) -> str | None:
    look = pattern.match if pattern in (_ID, _NAME, _EITHER) else pattern.search
    found = next(
        filter(None, map(look, (_NEXT_KEY.sub("", line) if pattern in (_ID, _EITHER) else line for line in lines))),
        None,
    )
    return _NEXT_KEY.sub("", found[1]).strip() if found else None


@lru_cache(maxsize=16384)
def closed_up(text: str) -> str:
    """One spelling for DB1, DB 1 and D.B.-1. What parts two figures stays."""
    return re.sub(r"(?<![\d ._-])[ ._-]+|[ ._-]+(?![\d ._-])", "", folded(text))


def named_for(names: Sequence[Sequence[str]], owner: Sequence[str], *, is_strict: bool = False) -> list[int]:
    """Which of some sheets or blocks, each with its folded `names`, are named for a tank or hold.

    Its id comes before its name, which others may share. If `is_strict`, words after the id must be of its name,
    since "DB1 overflow" is another tank.
    """
    id_, name = map(folded, owner)
    likely = [(at, text) for at, texts in enumerate(names) for text in texts if id_ in text or name in text]
    own = rf"(?:{_OWNER if is_strict else '(?:tank|hold)'} )?{re.escape(id_)}"

    def matching(pattern: str) -> list[int]:
        return [at for at, text in likely if re.fullmatch(pattern, text)]

    def choices() -> Iterator[list[int]]:
        yield matching(own)
        if is_strict:
            spellings = {closed_up(word + id_) for word in ("", "tank ", "hold ")}
            yield [at for at, texts in enumerate(names) if not spellings.isdisjoint(map(closed_up, texts))]
        yield matching(rf".*\({re.escape(id_)}\)|{re.escape(f'{id_} {name}')}")
        yield matching(re.escape(name))
        if is_strict:
            rests = ((at, re.fullmatch(rf"{own}(?::| |(?=[-–]\D))(.*)", text)) for at, text in likely)
            yield [at for at, rest in rests if rest and _adds_nothing(rest[1], f"{id_} {name}")]
        else:
            yield matching(rf"{own}:? \W*\w{{3}}.*")

    return list(dict.fromkeys(next(filter(None, choices()), [])))


def _adds_nothing(words: str, name: str) -> bool:
    """Whether each word is one of the name's, a shortening of one, or says only what kind of table it is."""
    known = _WORD.findall(name)
    return all(
        _NAMES_NO_TANK.fullmatch(word)
        or any(each == word or (word.isalpha() and each.startswith(word)) for each in known)
        for word in _WORD.findall(_NEXT_KEY.sub("", f" {words}"))
    )
