"""What a line of a book is: figures, column headers, a line of its contents list, or the furniture of a page."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

from stabcheck.inputs.tables import headers
from stabcheck.inputs.tables.titles import states_a_scale

_TOKEN = re.compile(r'[^\s,;|"]+')
_ONLY_FIGURES = re.compile(r'[\s,;|"]*[-+]?\.?\d[-+\d.]*[\s,;|"]+[-+.]*\d[-+\d\s.,;|"]*')
_FIGURE = re.compile(r"(?i)[-+−–']?\.?\d|(full|empty)$|#\w|#{3}|=")
_PAGE = re.compile(r"\b(page|pg|sheet|seite|стр)\b[.: ]*(no\.? ?)?\d+( ?(of|/) ?\d+)?")
_CONTINUED = re.compile(r"[-,( ]*\b(continued|cont'?d|cont)\b\.?\)?")
_LEADERS = re.compile(r"(…|[._·] ?[._·] ?[._·]|\ufffd{3})[\s,;|]*\d+$")
PAGE_NUMBER = re.compile(r"\d{1,4}|[-–] ?\d{1,4} ?[-–]|[(\[]\d{1,4}[)\]]|\d{1,4} ?(/|of) ?\d{1,4}")
LONGEST_TITLE = 400


def is_figures(line: str) -> bool:
    """Also a row with a damaged figure, which must stay with its table and be refused there."""
    if _ONLY_FIGURES.fullmatch(line):
        return True
    tokens = _TOKEN.findall(line[:LONGEST_TITLE])
    is_figure = [bool(_FIGURE.match(token)) for token in tokens]
    if sum(is_figure) < 2 or PAGE_NUMBER.fullmatch(" ".join(tokens)) or _LEADERS.search(line.rstrip()[-40:]):
        return False
    if is_figure[0]:
        return 2 * sum(is_figure) > len(tokens) or (all(is_figure[:3]) and len(tokens) > 2)
    return 2 * sum(is_figure) > len(tokens) + 2 and not headers.meanings(tokens[0])


def words_of(line: str) -> str:
    """Without the rules and separators around them."""
    line = re.sub(r'[-=_*]{3,}|"', " ", line[:LONGEST_TITLE])
    return " ".join(re.sub(r"[;|]|(?<!\d),|,(?!\d)", " ", line).split()).strip("#+ ")


def unpaged(text: str) -> str:
    """What stays the same in a title from page to page."""
    return " ".join(_CONTINUED.sub("", _PAGE.sub("", headers.folded(text))).split()).strip(" -,")


def has_page_number(text: str) -> bool:
    return _PAGE.search(headers.folded(text)) is not None


@lru_cache(maxsize=4096)
def is_header(words: str) -> bool:
    """Mostly the names or the units of columns."""
    tokens = [token for token in re.findall(r"[^\s()\[\]]+", words)[:40] if not _FIGURE.match(token)]
    if len(tokens) < 5 and states_a_scale(words):
        return False
    known = [
        bool(headers.unit_in(token) or token.casefold().startswith("tr="))
        or any(name not in ("tank", "name", "part") for name, _ in headers.meanings(token))
        for token in tokens
    ]
    return ":" not in words and " = " not in words and 2 * sum(known) > len(tokens)


def heads_labels(words: str) -> bool:
    return is_header(words) and re.search(r"(?i)\b(tank|part)\b", words) is not None and len(words.split()) > 4


def after_contents(lines: Sequence[str]) -> int:
    """The place after the last line of a contents list: one with leaders, or one of a run that ends in page numbers."""
    pages = [int(found[1]) if (found := re.search(r"[\s,;|](\d{1,4})[\s,;|]*$", line[-40:])) else 0 for line in lines]
    end = max((at + 1 for at, line in enumerate(lines) if _LEADERS.search(line.rstrip(' ,;|"')[-40:])), default=0)
    is_headed = any(re.search(r"(?i)\b(contents|index)\W*(page\W*)?$", line[:80]) for line in lines)
    for rises, group in groupby(range(1, len(lines)), lambda at: 0 < pages[at - 1] <= pages[at]):
        if rises and len(run := list(group)) >= (1 if is_headed else 3):
            end = max(end, run[-1] + 1)
    return end


def leading_figures(line: str) -> list[float]:
    """The first two, which are most often a level and a volume."""
    separator = r"[\s;|]+" if re.search(r"[;|\t]|\d +[-\d]", line) else ","
    figures = []
    for cell in re.split(separator, line[:80].replace('"', "").strip(" \t,;|"))[:2]:
        if not re.fullmatch(r"[-+]?\d*[.,]?\d+", cell.strip()):
            break
        figures.append(float(cell.replace(",", ".")))
    return figures
