"""Reads the board's modules as one program: what each defines, and what each definition needs."""

import ast
import copy
from collections.abc import Mapping

from isokin.bundle import constants
from isokin.bundle.resolver import Resolver
from isokin.bundle.tree import Definition, Symbol, bound, parse
from isokin.errors import Failure


class Program:
    """`sources` and `scripts` are by module name. A script's statements all stay, in order."""

    def __init__(self, sources: Mapping[str, str], scripts: Mapping[str, str]) -> None:
        self.modules = set(sources)
        self.definitions: dict[Symbol, Definition] = {}
        """Each comes after those that it needs in order to be made."""
        self.globals: dict[str, dict[str, Symbol]] = {}
        self.constants: dict[Symbol, constants.Value] = {}
        self._trees = {name: parse(name, text) for name, text in sources.items()}
        for module in sorted(sources):
            self._read(module)
        for definition in dict.fromkeys(self.definitions.values()):
            resolver = Resolver(self, definition.module)
            definition.set([resolver.visit(node) for node in definition.statements])
        self.scripts: list[Definition] = []
        for name, text in scripts.items():
            self.globals[name] = {}
            script = Resolver(self, name).visit(parse(name, text))
            self.scripts.append(Definition(name, []))
            self.scripts[-1].set(script.body)

    def imported(self, statement: ast.Import | ast.ImportFrom) -> dict[str, Symbol]:
        """What a statement binds. A module that is not the program's is MicroPython's."""
        if isinstance(statement, ast.Import):
            return {a.asname or a.name: Symbol(a.name, "") for a in statement.names}
        module = statement.module or ""
        return {a.asname or a.name: self.member(module, a.name) for a in statement.names}

    def member(self, module: str, name: str) -> Symbol:
        if f"{module}.{name}" in self.modules:
            return Symbol(f"{module}.{name}", "")
        if module not in self.modules:
            return Symbol(module, name)
        self._read(module)
        if name not in self.globals[module]:
            raise Failure(f"{module} has no {name}")
        return self.globals[module][name]

    def is_module(self, symbol: Symbol) -> bool:
        return not symbol.name and symbol.module in self.modules

    def _constants(self, module: str, statement: ast.stmt) -> list[constants.Value]:
        if not isinstance(statement, ast.Assign):
            return []
        return constants.of(Resolver(self, module).visit(copy.deepcopy(statement)))

    def _read(self, module: str) -> None:
        if module in self.globals:
            return
        known = self.globals[module] = {}
        last = None
        for statement in self._trees[module].body:
            if isinstance(statement, ast.Import | ast.ImportFrom):
                known |= self.imported(statement)
                for symbol in filter(self.is_module, list(known.values())):
                    self._read(symbol.module)
            elif names := _defined(statement):
                known |= {name: Symbol(module, name) for name in names}
                if found := self._constants(module, statement):
                    self.constants |= {
                        Symbol(module, n): v for n, v in zip(names, found, strict=True)
                    }
                else:
                    last = Definition(module, names, [statement])
                    self.definitions |= {Symbol(module, name): last for name in names}
            elif last and any(getattr(n, "id", "") in last.names for n in ast.walk(statement)):
                last.statements.append(statement)
                for name in bound([statement]):
                    known[name] = Symbol(module, name)
                    self.definitions[known[name]] = last
                    last.names.append(name)
            else:
                raise Failure(
                    f"{module}, line {statement.lineno}: a statement at the top of a module must"
                    " define something, or complete the definition before it"
                )


def _defined(statement: ast.stmt) -> list[str]:
    is_definition = isinstance(statement, ast.FunctionDef | ast.ClassDef | ast.Assign)
    return bound([statement]) if is_definition else []
