"""The faults that `tests.mutate` plants: wrong signs, swapped pairs and opposite words."""

import ast
import copy
import gc
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType


def _both_ways(*pairs):
    return dict(pairs) | {second: first for first, second in pairs}


OPERATORS = _both_ways(
    (ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.Lt, ast.Gt), (ast.LtE, ast.GtE)
)
NAMES = _both_ways(("min", "max"), ("sin", "cos"), ("east", "north"))
WORDS = _both_ways(
    ("cut", "fill"),
    ("left", "right"),
    ("in", "out"),
    ("toward", "away"),
    ("above", "below"),
    ("high", "low"),
    ("long", "short"),
    ("rises", "falls"),
)


@dataclass(frozen=True)
class Mutant:
    """`replacement` takes the place of `node`, in a function or a module's constant: `owner`."""

    path: str
    owner: ast.stmt
    statement: ast.stmt
    node: ast.AST
    replacement: ast.AST

    @property
    def module(self):
        return ".".join(Path(self.path).with_suffix("").parts).removesuffix(".__init__")

    @property
    def label(self):
        before, after = (" ".join(ast.unparse(n).split()) for n in (self.node, self.replacement))
        return f"{self.path}:{self.node.lineno}:{self.node.col_offset}\t{before}\t{after}"

    def is_reached_by(self, lines):
        """A constant is reached by whatever runs a line of its module."""
        if isinstance(self.owner, ast.Assign | ast.AnnAssign):
            return bool(lines)
        return any(line in lines for line in range(self.statement.lineno, self.node.end_lineno + 1))

    def plant(self):
        """Change the module that is already imported, for good."""
        module = sys.modules[self.module]
        self.node.__class__ = type(self.replacement)
        vars(self.node).update(vars(self.replacement))
        if isinstance(self.owner, ast.Assign | ast.AnnAssign):
            _assign_again(self.owner, module)
        else:
            _replace_code(self.owner, module)


def _compiled(statement, module):
    tree = ast.fix_missing_locations(ast.Module([statement], []))
    return compile(tree, module.__file__, "exec")


def _assign_again(assignment, module):
    """Also in the modules that have imported the constant by name."""
    before = dict(vars(module))
    exec(_compiled(assignment, module), vars(module))
    for name, old in before.items():
        if (new := vars(module)[name]) is not old:
            for other in list(sys.modules.values()):
                if getattr(other, "__dict__", {}).get(name) is old:
                    setattr(other, name, new)


def _replace_code(definition, module):
    """Each function keeps its identity, so whatever holds it runs the new code."""

    def within(code):
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                yield constant
                yield from within(constant)

    codes = {(c.co_qualname, c.co_firstlineno): c for c in within(_compiled(definition, module))}
    for function in gc.get_referrers(vars(module)):
        if isinstance(function, FunctionType) and function.__globals__ is vars(module):
            old = function.__code__
            function.__code__ = codes.get((old.co_qualname, old.co_firstlineno), old)


def mutants_of(file):
    for owner in ast.parse(file.read_text(encoding="utf-8")).body:
        names = {"min", "max"} | {n.id for n in ast.walk(owner) if isinstance(n, ast.Name)}
        for statement in _statements(owner):
            for innermost, node in _nodes(statement, statement):
                for replacement in _replacements(node, names):
                    yield Mutant(file.as_posix(), owner, innermost, node, replacement)


def _statements(owner):
    """A class's attributes and a function's defaults are fixed at import, and are left alone."""
    if isinstance(owner, ast.Assign | ast.AnnAssign):
        return [owner]
    members = owner.body if isinstance(owner, ast.ClassDef) else [owner]
    functions = (m for m in members if isinstance(m, ast.FunctionDef | ast.AsyncFunctionDef))
    return [statement for function in functions for statement in function.body]


def _nodes(node, statement):
    """Each with the statement that it is in. Docstrings are passed over."""
    if not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        statement = node if isinstance(node, ast.stmt) else statement
        yield statement, node
        for child in ast.iter_child_nodes(node):
            yield from _nodes(child, statement)


def _replacements(node, names):
    def changed(**fields):
        other = copy.copy(node)
        vars(other).update(fields)
        return other

    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in OPERATORS:
            yield changed(op=OPERATORS[type(op)]())
        case ast.Compare(ops=ops) if any(type(op) in OPERATORS for op in ops):
            yield changed(ops=[OPERATORS.get(type(op), type(op))() for op in ops])
        case ast.UnaryOp(op=ast.USub(), operand=inner) | ast.Call(ast.Name("abs"), [inner]):
            yield inner
        case ast.IfExp():
            yield changed(body=node.orelse, orelse=node.body)
        case ast.Name(name, ast.Load()) if NAMES.get(name) in names:
            yield changed(id=NAMES[name])
        case ast.Attribute(attr=name, ctx=ast.Load()) if name in NAMES:
            yield changed(attr=NAMES[name])
        case ast.Constant(str(text)) if (opposite := _opposite(text)) != text:
            yield changed(value=opposite)


def _opposite(text):
    def swap(match):
        word, other = match[0], WORDS[match[0].lower()]
        return other.upper() if word.isupper() else other.title() if word.istitle() else other

    # In a sentence, "in" and "out" are seldom directions.
    words = WORDS.keys() - ({"in", "out"} if len(text.split()) > 2 else set())
    return re.sub(rf"\b({'|'.join(words)})\b", swap, text, flags=re.IGNORECASE)
