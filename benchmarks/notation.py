"""Translation between notations that differ only in their names and in the order of arguments."""

import ast


def translate(text: str, table: dict[str, str]) -> str:
    """`text`, in Python's syntax, with the names and calls of `table` replaced.

    An entry is a new name, or a template such as "sum({0}, {1}, {2}, {3})". It numbers the subscripts and then the
    arguments, with those in a tuple counted one by one. A key "name/2" is for calls with two of them.
    """

    class Translator(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.AST:
            return ast.Name(table.get(node.id, node.id))

        def visit_Call(self, node: ast.Call) -> ast.AST:
            head, operands = node.func, node.args
            if isinstance(head, ast.Subscript):
                head, operands = head.value, [head.slice, *operands]
            flat = [item for o in operands for item in (o.elts if isinstance(o, ast.Tuple) else [o])]
            entry = table.get(f"{head.id}/{len(flat)}", table.get(head.id, head.id))
            if "{" not in entry:
                return ast.Call(ast.Name(entry), [self.visit(o) for o in operands], [])
            return ast.Name("(" + entry.format(*[f"({ast.unparse(self.visit(o))})" for o in flat]) + ")")

    return ast.unparse(Translator().visit(ast.parse(text.strip(), mode="eval")))


def items(text: str) -> list[str]:
    """The entries of a list."""
    return [ast.unparse(item) for item in ast.parse(text.strip(), mode="eval").body.elts]
