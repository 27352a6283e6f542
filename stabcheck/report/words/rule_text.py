"""A set of criteria in words, for someone deciding whether to use it."""

import ast
from collections.abc import Iterator

from stabcheck.report.figures import with_unit
from stabcheck.report.words.summary import source_of
from stabcheck.report.words.working import formula
from stabcheck.rules.criteria import CriteriaSet, Criterion, Either, Guard, Parameter
from stabcheck.rules.expression import Expression

# The names that rest on data which a vessel or a condition may be without.
_NEEDS = {
    "vessel: summer_draught_m": ("summer_draught", "summer_displacement", "summer_tpc"),
    "vessel: deck_edge": ("deck_edge",),
    "vessel: windage": ("windage_area", "windage_centre", "windage_arm"),
    "vessel: bilge": ("sharp_bilge", "keel_area"),
    "vessel: lwl_m in the hydrostatic or windage table, or a windage profile": ("lwl",),
    "vessel: limit_curve": ("limit_gm",),
    "condition: weights with grain, or grain_heeling_moment_tm": ("grain_moment",),
    "condition: a weight with kind: timber_on_deck": ("timber_on_deck",),
    "condition: a weight with kind: hook_load": ("hook_load",),
}


def outline(criteria_set: CriteriaSet) -> Iterator[str]:
    """Headings start at the margin, and their entries are indented."""
    yield f"{criteria_set.id}: {criteria_set.title}"
    yield from (f"  {text}" for text in (source_of(criteria_set), criteria_set.notes) if text)
    if criteria_set.applies:
        yield f"  Applies when {formula(criteria_set.applies.when)}."
    every = criteria_set.with_included()
    used = {name for each in every for name in _built_in_names(each)}
    parameters = {name: parameter for each in every for name, parameter in each.parameters.items()}
    sections = {
        "May need": [need for need, names in _NEEDS.items() if used.intersection(names)],
        "Assumes": [str(assumption) for assumption in criteria_set.assumptions],
        "Includes": [
            each.criteria_set.id
            + "".join(f", without {name}" for name in sorted(each.omit))
            + "".join(f", with {name} = {formula(value)}" for name, value in each.replacing.items())
            + _when(each.applies)
            for each in criteria_set.includes
        ],
        "Parameters, from the vessel or the condition": [_parameter(*pair) for pair in parameters.items()],
        "Values and levers": [
            f"{name} = {formula(each.expression)}  [{', '.join(filter(None, (each.title, each.unit)))}]"
            for name, each in {**criteria_set.values, **criteria_set.levers}.items()
        ],
        "Tables": [
            f"{name}: {', '.join(f'{x:g} → {y:g}' for x, y in zip(table.xs, table.ys, strict=True))}"
            + ("; the end figures hold beyond" if table.hold_ends else "")
            for name, table in criteria_set.tables.items()
        ],
        "Criteria": [line for criterion in criteria_set.criteria for line in _criterion(criterion)],
        "Warnings": [warning.text + _when(warning) for warning in criteria_set.warnings],
    }
    for heading, lines in sections.items():
        if lines:
            yield heading
            yield from (f"  {line}" for line in lines)


def _built_in_names(own: CriteriaSet) -> set[str]:
    expressions = [each.expression for each in (*own.values.values(), *own.levers.values())]
    expressions += [expression for each in own.includes for expression in each.replacing.values()]
    expressions += [guard.when for guard in (own.applies, *(each.applies for each in own.includes)) if guard]
    expressions += [expression for criterion in own.criteria for expression in _expressions(criterion)]
    names = {node.id for each in expressions for node in ast.walk(each.tree) if isinstance(node, ast.Name)}
    return names - {*own.values, *own.levers, *own.parameters, *own.tables}


def _expressions(criterion: Criterion | Either) -> Iterator[Expression]:
    if criterion.applies:
        yield criterion.applies.when
    if isinstance(criterion, Criterion):
        yield from (criterion.attained, criterion.required)
        return
    for alternative in criterion.alternatives:
        if alternative.applies:
            yield alternative.applies.when
        for part in alternative.criteria:
            yield from _expressions(part)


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
