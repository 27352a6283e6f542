"""What the title of a block states of its tank or hold."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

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


def named_for(names: Sequence[Sequence[str]], owner: Sequence[str]) -> list[int]:
    """Which of some sheets or blocks, each with its folded `names`, are named for a tank or hold.

    Its id comes before its name, which others may share.
    """
    id_, name = map(folded, owner)
    likely = [(at, text) for at, texts in enumerate(names) for text in texts if id_ in text or name in text]
    id_, name = re.escape(id_), re.escape(name)
    for pattern in (
        rf"(tank |hold )?{id_}",
        rf".*\({id_}\)|{id_} {name}",
        name,
        rf"(tank |hold )?{id_}:? \W*\w{{3}}.*",
    ):
        if found := [at for at, text in likely if re.fullmatch(pattern, text)]:
            return list(dict.fromkeys(found))
    return []
