"""The language keys that the firmware's source uses, found without running it."""

import ast
import re
from collections import defaultdict
from itertools import product

_KEY = re.compile(r"[a-z]+\.[a-z0-9_][\w.-]*(?<!\.)")
_FILES = (".txt", ".csv", ".bin", ".job", ".py", ".key")
_DEEPEST = 10


class Source:
    """`one_row` are the keys of titles and menu lines, `hints` those of OK, `keys` all of them."""

    def __init__(self, text, strings):
        self._strings = strings
        self._tree = tree = ast.parse(text)
        self._scopes = {}
        self._bind(tree, [])
        self.one_row, self.hints, self.keys = set(), set(), set()
        self.titled = set()
        """Names of the settings that are asked for under a title, and so need no label."""
        topics = {key.partition(".")[0] for key in strings}
        parts = {id(side) for node in ast.walk(tree) for side in _operands(node)}
        for node in ast.walk(tree):
            if isinstance(node, ast.Call):
                self._call(node)
            elif isinstance(node, ast.Constant | ast.BinOp) and id(node) not in parts:
                found = self._keys(node)
                self.keys |= {key for key in found if key.partition(".")[0] in topics}
        self.keys |= self.one_row | self.hints

    def _bind(self, node, chain):
        """Note what each name may stand for, by function or comprehension."""
        if isinstance(node, ast.Module | ast.FunctionDef | ast.ListComp | ast.GeneratorExp):
            chain = [defaultdict(list), *chain]
        self._scopes[id(node)] = chain
        names = chain[0]
        if isinstance(node, ast.arg):
            names[node.arg] = []
        elif isinstance(node, ast.Assign | ast.AnnAssign | ast.AugAssign | ast.NamedExpr):
            for target in getattr(node, "targets", None) or [node.target]:
                if isinstance(target, ast.Name) and node.value:
                    names[target.id].append(node.value)
        elif isinstance(node, ast.For | ast.comprehension) and isinstance(node.target, ast.Name):
            sieved = getattr(node, "ifs", None)
            names[node.target.id] += [] if sieved else [node.iter]
        for child in ast.iter_child_nodes(node):
            self._bind(child, chain)

    def _call(self, call):
        name = getattr(call.func, "id", "")
        given = {keyword.arg: keyword.value for keyword in call.keywords}
        rows = {"Page": slice(1), "Menu": slice(2), "confirm": slice(2), "Entry": slice(2, 3)}
        if name in rows:
            for argument in call.args:
                self.keys |= self._keys(argument)
            for argument in call.args[rows[name]]:
                if not isinstance(argument, ast.Starred):
                    self.one_row |= self._keys(argument)
        if name == "Entry" and len(call.args) > 2:
            self.titled.add(getattr(call.args[0], "id", ""))
        if "ok" in given:
            self.hints |= self._keys(given["ok"])

    def _keys(self, node):
        texts = self._texts(node, 0)
        return {text for text in texts if _KEY.fullmatch(text) and not text.endswith(_FILES)}

    def _texts(self, node, depth):
        """The strings that an expression, or an item of it, may be, as far as that can be told."""
        if depth > _DEEPEST:
            return set()

        def each(*nodes):
            return {text for part in nodes for text in self._texts(part, depth + 1)}

        match node:
            case ast.Constant(value=str(text)):
                return {text}
            case ast.IfExp():
                return each(node.body, node.orelse)
            case ast.BoolOp():
                return each(*node.values)
            case ast.Tuple(elts=[ast.Constant(value=str(key)), *_]) if self._is_template(key):
                return {key}
            case ast.Tuple() | ast.List():
                return each(*node.elts)
            case ast.ListComp() | ast.GeneratorExp():
                return each(node.elt)
            case ast.Starred():
                return each(node.value)
            case ast.Subscript() if not any(map(_is_nested, self._values(node.value))):
                return each(node.value)
            case ast.Name():
                return each(*self._values(node))
            case ast.BinOp(op=ast.Add()):
                left, right = each(node.left), each(node.right)
                joins = any(t.endswith(".") for t in left) or any(t[:1] in "._" for t in right)
                if joins or any(isinstance(side, ast.Constant) for side in (node.left, node.right)):
                    return {a + b for a, b in product(left, right)}
                return left | right
            case ast.BinOp(op=ast.Mod(), left=ast.Constant(value=str(text))):
                return {
                    text % part
                    for part in each(node.right)
                    if text.count("%") == ("%s" in text) == 1
                }
        return set()

    def _values(self, node):
        if not isinstance(node, ast.Name):
            return [node]
        return next((names[node.id] for names in self._scopes[id(node)] if node.id in names), [])

    def _is_template(self, key):
        return "{" in self._strings.get(key, "")


def _operands(node):
    """Strings that are no keys: the pieces of one, and what is looked up in a dict."""
    if isinstance(node, ast.BinOp):
        return [side for side in (node.left, node.right) if isinstance(side, ast.Constant)]
    if isinstance(node, ast.Subscript):
        return [node.slice]
    if isinstance(node, ast.Compare):
        return [node.left]
    if isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "get":
        return node.args[:1]
    return []


def _is_nested(node):
    items = getattr(node, "elts", None)
    return items is None or any(not isinstance(item, ast.Constant) for item in items)
