"""Digests of the code that makes runs, by which anything made by other code is told apart."""

import ast
from functools import cache
from hashlib import sha256
from pathlib import Path

from sparrow.errors import SparrowError
from sparrow.paths import DATA

PACKAGE = Path(__file__).resolve().parent
_RUN_MAKING = (
    "arrays.py draws.py engine.py algorithms/**/*.py problems/**/*.py runs/cell.py runs/record.py"
)


def _digest(path: Path) -> str:
    return sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()[:16]


def on_disk() -> dict[str, str]:
    """Each file that a run's values depend on, with its digest."""
    code = [path for pattern in _RUN_MAKING.split() for path in sorted(PACKAGE.glob(pattern))]
    named = {path.relative_to(PACKAGE).as_posix(): path for path in code}
    named |= {f"data/cec/{path.name}": path for path in sorted(DATA.glob("cec/*.npz"))}
    # Editors leave hidden copies and lock files beside what they edit.
    return {name: _digest(path) for name, path in named.items() if "/." not in f"/{name}"}


AT_IMPORT = on_disk()


def edited_since(digests: dict[str, str]) -> list[str]:
    """The files that have changed or gone. A new file alters nothing until an old one does."""
    now = on_disk()
    return [name for name, digest in digests.items() if now.get(name) != digest]


def check_loaded() -> None:
    if edited := edited_since(AT_IMPORT):
        raise SparrowError(
            f"{', '.join(edited)} changed after this kernel loaded it. Restart the kernel and "
            "run all cells, so that the results come from the code you see."
        )


@cache
def with_imports(file: str) -> str | None:
    """One digest of a file and all that it imports from the package, at any remove.

    None if the file is not ours, or if what is loaded may no longer be what is on disk.
    """
    path = Path(file).resolve()
    names = [path.relative_to(PACKAGE).as_posix()] if path.is_relative_to(PACKAGE) else []
    if not names or names[0] not in AT_IMPORT:
        return None
    for name in names:  # the list grows as we go
        if _digest(PACKAGE / name) != AT_IMPORT[name]:
            return None
        names += sorted(_imports(name) - set(names))
    return sha256("".join(AT_IMPORT[name] for name in names).encode()).hexdigest()[:12]


@cache
def _imports(name: str) -> set[str]:
    modules = []
    for node in ast.walk(ast.parse((PACKAGE / name).read_bytes())):
        if isinstance(node, ast.Import):
            modules += [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            parent = ["sparrow", *name.split("/")][: -node.level] if node.level else []
            home = parent + (node.module.split(".") if node.module else [])
            modules += [home, *([*home, alias.name] for alias in node.names)]
    stems = ["/".join(parts[1:]) for parts in modules if parts[:1] == ["sparrow"]]
    return {f"{stem}{end}" for stem in stems for end in (".py", "/__init__.py")} & set(AT_IMPORT)
