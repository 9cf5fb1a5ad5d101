"""The evaluator's two entry points, and its table of a function for each grammar rule."""

from typing import Any

from ..._base.truth import unmarked
from . import access, assignment, calls, interpolation, iteration, literals, operators, statements
from .context import Context, unsupported
from .scalars import to_python
from .syntax import parse_code
from .walker import Rule, Walker

_RULES: dict[str, Rule] = {
    "start": statements.on_start,
    "block": statements.on_block,
    "conditional": statements.on_conditional,
    "if_statement": statements.on_if_statement,
    "return_": statements.on_return,
    "assignment": assignment.on_assignment,
    "my": assignment.on_my,
    "my_list": assignment.on_my,
    "comma": operators.on_comma,
    "ternary": operators.on_ternary,
    "range": operators.on_range,
    "binary": operators.on_binary,
    "logical": operators.on_binary,
    "repeat": operators.on_repeat,
    "unary": operators.on_unary,
    "number": literals.on_number,
    "single_quoted": literals.on_single_quoted,
    "words": literals.on_words,
    "bareword": literals.on_bareword,
    "pattern": literals.on_pattern,
    "list": literals.on_list,
    "array": literals.on_array,
    "hash": literals.on_hash,
    "double_quoted": interpolation.on_double_quoted,
    "variable": access.on_variable,
    "reference": access.on_reference,
    "dereference": access.on_dereference,
    "last_index": access.on_last_index,
    "element": access.on_element,
    "arrow": access.on_element,
    "list_slice": access.on_list_slice,
    "slice": access.on_slice,
    "reference_slice": access.on_reference_slice,
    "reference_last_index": access.on_reference_last_index,
    "call": calls.on_call,
    "block_call": iteration.on_block_call,
}


def evaluate(code: str, context: Context) -> Any:
    """Evaluate Perl code in scalar context, and return the result as plain Python data.

    Raise `ExpressionError` if the code fails, or uses a part of Perl that is not built in.
    """
    perl = Walker(context, _RULES, code)
    try:
        value = perl.scalar(parse_code(code, context))
    except statements.Return as returned:
        (value,) = returned.args
    result = to_python(value, perl.budget)
    # A schema needs to tell false from an empty value.
    return result if context.reader.as_text else unmarked(result)


def interpolate(text: str, context: Context) -> str:
    """Evaluate the text of a double-quoted string, given without its quotes."""
    try:
        return interpolation.string(Walker(context, _RULES, text), text, 0)
    except statements.Return:
        raise unsupported("return within a string") from None
