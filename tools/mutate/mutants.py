"""All mutants of the reference MS, and a sample of them. No file is ever written."""

import difflib
import hashlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import libcst as cst
import libcst.matchers as m
from libcst.metadata import MetadataWrapper, PositionProvider

from . import MOBILE
from .operators import replacements

# A change in these is no change in behaviour, or can only keep the MS from being built.
_LEFT_ALONE = m.OneOf(
    m.Annotation(),
    m.Assert(),
    m.Decorator(),
    m.Expr(m.SimpleString()),
    m.ClassDef(bases=[m.Arg(m.Name("Protocol"))]),
    m.If(m.Name("TYPE_CHECKING")),
    m.Call(m.Name("TypeVar")),
    m.FunctionDef(m.Name(m.MatchRegex(r"_?wire(_\w+)?"))),
)


@dataclass(frozen=True)
class Mutant:
    """`line` is where its statement begins, or None if that runs as the module is imported."""

    id: str
    path: Path
    function: str
    line: int | None
    _module: cst.Module
    _old: cst.CSTNode
    _new: cst.CSTNode

    @cached_property
    def source(self) -> str:
        changed = self._module.deep_replace(self._old, self._new)
        return cst.ensure_type(changed, cst.Module).code

    @property
    def place(self) -> str:
        return f"{self.path.relative_to(MOBILE)} {self.function}".strip()

    @property
    def diff(self) -> str:
        before, after = self._module.code.splitlines(), self.source.splitlines()
        return "\n".join(list(difflib.unified_diff(before, after, n=1, lineterm=""))[2:])


class _Finder(cst.CSTVisitor):
    METADATA_DEPENDENCIES = (PositionProvider,)

    def __init__(self, path: Path, module: cst.Module) -> None:
        self._path, self._module = path, module
        self._text = module.code.splitlines()
        self._ancestors: list[cst.CSTNode] = []
        self._seen: Counter[str] = Counter()
        self.mutants: list[Mutant] = []

    def on_visit(self, node: cst.CSTNode) -> bool:
        self._ancestors.append(node)
        if m.matches(node, _LEFT_ALONE):
            return False
        for new in replacements(node):
            self._add(node, new)
        return True

    def on_leave(self, original_node: cst.CSTNode) -> None:
        self._ancestors.pop()

    def _add(self, old: cst.CSTNode, new: cst.CSTNode) -> None:
        scopes = [n for n in self._ancestors if isinstance(n, cst.ClassDef | cst.FunctionDef)]
        function = ".".join(scope.name.value for scope in scopes)
        if function.endswith("__init__") and isinstance(new, cst.Pass):
            return
        lines = self._statement_lines()
        shown = [each.test if isinstance(each, cst.If) else each for each in (old, new)]
        # Not the line number, so that an edit elsewhere leaves the id as it is.
        words = [
            self._path.relative_to(MOBILE).as_posix(),
            function,
            *(self._text[line - 1] for line in lines),
            *map(self._module.code_for_node, shown),
        ]
        key = "".join("|".join(words).split())
        self._seen[key] += 1
        runs_later = any(
            isinstance(s, cst.FunctionDef) and s.body in self._ancestors for s in scopes
        )
        statement = next(n for n in self._ancestors[::-1] if isinstance(n, cst.BaseStatement))
        line = self.get_metadata(PositionProvider, statement).start.line if runs_later else None
        name = _digest(f"{key}|{self._seen[key]}")
        self.mutants.append(Mutant(name, self._path, function, line, self._module, old, new))

    def _statement_lines(self) -> range:
        """Of a compound statement, only those of the part of its head that is changed."""
        part = self._ancestors[-1]
        for node in reversed(self._ancestors):
            if isinstance(node, cst.BaseCompoundStatement):
                part = node.test if isinstance(node, cst.If) else part
                break
            part = node
            if isinstance(node, cst.SimpleStatementLine):
                break
        span = self.get_metadata(PositionProvider, part)
        return range(span.start.line, span.end.line + 1)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def source_files() -> list[Path]:
    found = sorted(MOBILE.rglob("*.py"))
    return [p for p in found if p.name != "__init__.py" and p.parent != MOBILE / "faults"]


def mutants_of(path: Path, source: str) -> list[Mutant]:
    module = cst.parse_module(source)
    finder = _Finder(path, module)
    MetadataWrapper(module, unsafe_skip_copy=True).visit(finder)
    return finder.mutants


def sample(mutants: Iterable[Mutant], seed: int, size: int) -> list[Mutant]:
    """Each has a rank of its own, so an edit moves only a few in or out."""
    return sorted(mutants, key=lambda mutant: _digest(f"{seed} {mutant.id}"))[:size]
