"""A message names a file's keys, for whoever edits that file. The page and the PDF show it with labels instead."""

import re

_UNIT = re.compile(r"_(t_m3|tm_cm|t_cm|m3_t|m[234]?|mm|cm|t|tm|deg|s|kn|pa)$")
_CAPITALS = re.compile(r"\b(k[bgmn]|kml|bml?|g[mz]|[ltv]c[bfg]|mtc|tpc|fsm|imo)\b")
_LABELS = {
    "mass": "weight",
    "inertia": "moment of inertia",
    "inertia_long": "longitudinal moment of inertia",
    "lwl": "waterline length",
    "length_bp": "length between perpendiculars",
    "x_origin": "origin of lengths",
    "x_positive": "positive direction of lengths",
    "y_positive": "positive side",
}
_PHRASES = (
    # A key in brackets follows its own label.
    (re.compile(r" \('[a-z][a-z0-9_: ]*'\)"), ""),
    (re.compile(r"confirm '[^']*' with your"), "confirm it with your"),
    (re.compile(r"write 'downflooding: none' if"), "state that there is none, if"),
    (re.compile(r"'grain-code'"), "the Grain Code"),
    (re.compile(r"'load-line'"), "the load line"),
)
# In quotes, as every message writes a key: a file's name, or a user's own words, are left alone.
_KEY = re.compile(r"'([a-z][a-z0-9]*(?:_[a-z0-9]+)+)'")


def label_of(key: str) -> str:
    name = _UNIT.sub("", key)
    return _LABELS.get(name) or _CAPITALS.sub(lambda found: found[0].upper(), name.replace("_", " "))


def with_labels(text: str) -> str:
    if "'" not in text:
        return text
    for pattern, words in _PHRASES:
        text = pattern.sub(words, text)
    return _KEY.sub(lambda found: f"‘{label_of(found[1])}’", text)
