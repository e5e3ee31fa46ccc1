"""The changes that make a mutant: mutmut's operators, and two that it lacks.

Those of mutmut that put None in place of a value are left out, as they mostly crash the MS.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import libcst as cst
import libcst.matchers as m
from mutmut.mutation import mutators

_CALL = m.Expr(m.Call())
_TO_ATTRIBUTE = m.Assign([m.AssignTarget(m.Attribute() | m.Tuple() | m.Subscript())])


def _drop_keyword_argument(call: cst.Call) -> Iterator[cst.Call]:
    positional = sum(not each.keyword for each in call.args)
    for changed in mutators.operator_arg_removal(call):
        kept = sum(not each.keyword for each in changed.args)
        if kept == positional and len(changed.args) < len(call.args):
            yield changed


def _drop_statement(statement: cst.BaseSmallStatement) -> Iterator[cst.Pass]:
    if m.matches(statement, _CALL | _TO_ATTRIBUTE | m.Return(value=None)):
        yield cst.Pass()


def _force_condition(branch: cst.If) -> Iterator[cst.If]:
    for value in ("True", "False"):
        yield branch.with_changes(test=cst.Name(value))


_OPERATORS: tuple[tuple[type, Callable[[Any], Iterable[cst.CSTNode]]], ...] = (
    (cst.BaseNumber, mutators.operator_number),
    (cst.SimpleString, mutators.operator_string_wrap),
    (cst.Name, mutators.operator_name),
    (cst.AugAssign, mutators.operator_augmented_assignment),
    (cst.UnaryOperation, mutators.operator_remove_unary_ops),
    (cst.Lambda, mutators.operator_lambda),
    (cst.CSTNode, mutators.operator_keywords),
    (cst.CSTNode, mutators.operator_swap_op),
    (cst.IfExp, mutators.operator_if_exp),
    (cst.Call, _drop_keyword_argument),
    (cst.BaseSmallStatement, _drop_statement),
    (cst.If, _force_condition),
)


def replacements(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    for kind, operator in _OPERATORS:
        if isinstance(node, kind):
            yield from operator(node)
