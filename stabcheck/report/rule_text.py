"""A set of criteria in words, for someone deciding whether to use it."""

from collections.abc import Iterator

from stabcheck.report.figures import with_unit
from stabcheck.report.summary import source_of
from stabcheck.report.working import formula
from stabcheck.rules.criteria import CriteriaSet, Criterion, Either, Guard, Parameter


def outline(criteria_set: CriteriaSet) -> Iterator[str]:
    """Headings start at the margin, and their entries are indented."""
    yield f"{criteria_set.id}: {criteria_set.title}"
    yield from (f"  {text}" for text in (source_of(criteria_set), criteria_set.notes) if text)
    if criteria_set.applies:
        yield f" {_when(criteria_set.applies)}"
    sections = {
        "Includes": [
            each.criteria_set.id
            + "".join(f", without {name}" for name in sorted(each.omit))
            + "".join(f", with {name} = {formula(value)}" for name, value in each.replacing.items())
            + _when(each.applies)
            for each in criteria_set.includes
        ],
        "Parameters, from the vessel or the condition": [_parameter(*pair) for pair in criteria_set.parameters.items()],
        "Values and levers": [
            f"{name} = {formula(each.expression)}  [{', '.join(filter(None, (each.title, each.unit)))}]"
            for name, each in {**criteria_set.values, **criteria_set.levers}.items()
        ],
        "Tables": [
            f"{name}: {', '.join(f'{x:g} → {y:g}' for x, y in zip(table.xs, table.ys, strict=True))}"
            for name, table in criteria_set.tables.items()
        ],
        "Criteria": [line for criterion in criteria_set.criteria for line in _criterion(criterion)],
    }
    for heading, lines in sections.items():
        if lines:
            yield heading
            yield from (f"  {line}" for line in lines)


def _when(guard: Guard | None) -> str:
    return f" (when {formula(guard.when)})" if guard else ""


def _parameter(name: str, parameter: Parameter) -> str:
    form = " | ".join(parameter.choices) or parameter.unit
    default = next((word for word, n in parameter.choices.items() if n == parameter.default), parameter.default)
    return (
        f"{name}: {parameter.title}"
        + (f" ({form})" if form else "")
        + ("" if default is None else f"; default {default}")
    )


def _criterion(criterion: Criterion | Either) -> Iterator[str]:
    yield f"{criterion.id}  {criterion.clause}  {criterion.title}{_when(criterion.applies)}"
    if isinstance(criterion, Criterion):
        limit = with_unit(formula(criterion.required), criterion.unit)
        yield f"    {formula(criterion.attained)} {criterion.relation.symbol} {limit}"
        return
    for number, alternative in enumerate(criterion.alternatives):
        yield f"  {'or' if number else 'either'} {alternative.title}{_when(alternative.applies)}"
        yield from (f"    {line}" for part in alternative.criteria for line in _criterion(part))
