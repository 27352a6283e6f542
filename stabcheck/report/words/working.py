"""Each criterion's working: its formulas, and the same with the numbers in."""

import ast
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import floor, inf, log10

from stabcheck.assessment.whole import Assessment
from stabcheck.report.figures import Figures, bound_mark, decimals_for, with_unit
from stabcheck.report.words.summary import source_of
from stabcheck.rules.criteria import CriteriaSet, Criterion
from stabcheck.rules.expression import Expression
from stabcheck.rules.interval import Interval
from stabcheck.rules.results import Result
from stabcheck.rules.scope import Scope, Step, Trace
from stabcheck.stability.state import attempt, known


@dataclass(frozen=True)
class WorkingLine:
    title: str
    text: str
    is_criterion: bool = False


@dataclass(frozen=True)
class SetWorking:
    criteria_set: CriteriaSet
    source: str
    lines: list[WorkingLine]
    results: list[Result]


def workings(assessment: Assessment, figures: Figures) -> list[SetWorking]:
    by_set: dict[CriteriaSet, list[Result]] = {}
    for result in (part for outer in assessment.criteria for part in outer.with_parts()):
        if result.scope is not None:
            by_set.setdefault(result.criteria_set, []).append(result)
    return [
        SetWorking(
            each,
            source_of(each),
            list(dict.fromkeys(line for r in results for line in _lines(r, figures))),
            results,
        )
        for each, results in by_set.items()
    ]


def formula(expression: Expression, rename: Callable[[str], str] = lambda name: name) -> str:
    class Renamer(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.Name:
            return ast.Name(rename(node.id))

        def visit_Constant(self, node: ast.Constant) -> ast.Name:
            return ast.Name(f"{node.value:.10g}")  # type: ignore[str-bytes-safe]

    text = ast.unparse(Renamer().visit(ast.parse(expression.text, mode="eval")))
    for plain, pretty in (
        (" ** 2", "²"),
        (" ** 3", "³"),
        (" ** 4", "⁴"),
        ("*", "×"),
        ("-", "−"),
        (">=", "≥"),
        ("<=", "≤"),
    ):
        text = text.replace(plain, pretty)
    return text


def _significant(value: Interval, figures: Figures) -> str:
    """Five significant digits, so that a reader's calculator arrives at the printed result."""
    number = value.high if value.low == -inf else value.low
    decimals = min(6, max(0, 4 - floor(log10(abs(number))))) if 0 < abs(number) < inf else 0
    text = figures.number(number, decimals)
    return bound_mark(value) + (text.rstrip("0").rstrip(".") if "." in text else text)


def _branches_taken(expression: Expression, scope: Scope) -> Expression:
    """Of each 'a if test else b', only the side that this ship took."""

    class Chooser(ast.NodeTransformer):
        def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
            taken = known(attempt(lambda: scope.truth(node.test, Trace())))
            chosen: ast.AST = node if taken is None else self.visit(node.body if taken else node.orelse)
            return chosen

    tree = Chooser().visit(ast.parse(expression.text, mode="eval").body)
    return Expression(ast.unparse(tree), tree)


def _worked(expression: Expression, scope: Scope, result: str, figures: Figures) -> list[str]:
    expression = _branches_taken(expression, scope)

    def number_for(name: str) -> str:
        if name not in scope.numbers:
            return name
        text = _significant(scope.numbers[name], figures)
        return text if text[0].isdigit() or text == "∞" else f"({text})"

    if isinstance(expression.tree, ast.Constant):
        return [result]
    if isinstance(expression.tree, ast.Name):
        return [formula(expression), result]
    return list(dict.fromkeys(filter(None, (formula(expression), formula(expression, number_for), result))))


def _step(step: Step, figures: Figures) -> WorkingLine:
    result = with_unit(_significant(step.value, figures), step.unit) if step.value else ""
    parts = _worked(step.expression, step.scope, result, figures) if step.expression else [result]
    parameter = step.scope.criteria_set.parameters.get(step.name)
    if parameter and step.value and not step.expression:
        parts[-1] += "".join(f" ({word})" for word, number in parameter.choices.items() if number == step.value.low)
    if step.value is None and step.expression:
        parts = list(filter(None, parts)) or [formula(step.expression)]
        if isinstance(step.expression.tree, ast.Name) and step.expression.tree.id in step.scope.numbers:
            parts.append(with_unit(_significant(step.scope.numbers[step.expression.tree.id], figures), step.unit))
    return WorkingLine(step.title, " = ".join([step.name, *parts]))


def _lines(result: Result, figures: Figures) -> Iterator[WorkingLine]:
    criterion, scope = result.criterion, result.scope
    assert isinstance(criterion, Criterion) and scope is not None
    yield from (_step(step, figures) for step in result.trace.steps)

    def worked(expression: Expression, value: Interval | None) -> str:
        shown = figures.interval(value, criterion.unit, decimals_for(criterion.unit) + 1) if value else "not known"
        if isinstance(expression.tree, ast.Constant):
            shown = with_unit(formula(expression), criterion.unit)
        return " = ".join(_worked(expression, scope, shown, figures)).replace("= ≥", "≥").replace("= ≤", "≤")

    side = f", heeling to {result.side.label}" if result.side else ""
    required = f"{criterion.relation.replace('_', ' ')} {worked(criterion.required, result.required_range)}"
    text = f"{worked(criterion.attained, result.attained_range)}{side}; required {required}"
    yield WorkingLine(f"{criterion.clause}  {criterion.title}", text, is_criterion=True)
