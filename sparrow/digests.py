"""Digests of the code that makes runs, by which anything made by other code is told apart.

A file is named by its path from the package's folder, such as "algorithms/ssa.py".
"""

import ast
from collections.abc import Iterable
from functools import cache
from hashlib import sha256
from pathlib import Path

from sparrow.errors import SparrowError
from sparrow.paths import DATA, ROOT

PACKAGE = Path(__file__).resolve().parent
_RUN_MAKING = "arrays.py engine.py algorithms/**/*.py problems/**/*.py runs/cell.py runs/record.py"
# The code that makes runs imports these, but no run's values depend on them.
_BOOKKEEPING = set(
    "__init__.py checks.py digests.py errors.py paths.py runs/fingerprint.py".split()
)
REGISTRY = "algorithms/__init__.py"


def on_disk() -> dict[str, str]:
    """Each file that a run's values depend on, with its digest."""
    code = [path for pattern in _RUN_MAKING.split() for path in sorted(PACKAGE.glob(pattern))]
    # Editors leave hidden copies and lock files beside what they edit.
    names = [path.relative_to(PACKAGE).as_posix() for path in code]
    names = [name for name in names if "/." not in name]
    paths = {name: PACKAGE / name for name in _and_imports(names)}
    paths |= {f"data/cec/{path.name}": path for path in sorted(DATA.glob("cec/[!.]*.npz"))}
    return {name: _digest(path) for name, path in paths.items() if path.exists()}


def _digest(path: Path) -> str:
    return sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()[:16]


def _and_imports(files: Iterable[str]) -> list[str]:
    """These files, and those of the project that they import at any remove."""
    names = list(files)
    for name in names:  # the list grows as we go
        names += sorted(_imports(name).difference(names, _BOOKKEEPING))
    return names


@cache
def _imports(name: str) -> set[str]:
    """The files that this one imports from the package, or from the checkout around it."""
    try:
        tree = ast.parse((PACKAGE / name).read_bytes())
    except SyntaxError:  # an unfinished file must not stop the rest from running
        return set()
    modules = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            modules += [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            parent = ["sparrow", *name.split("/")][: -node.level] if node.level else []
            home = parent + (node.module.split(".") if node.module else [])
            modules += [home, *([*home, alias.name] for alias in node.names)]
    stems = ["/".join(parts[1:]) for parts in modules if parts[:1] == ["sparrow"]]
    if PACKAGE.parent == ROOT:
        stems += ["/".join(["..", *parts]) for parts in modules if parts[:1] != ["sparrow"]]
    files = {stem + end for stem in filter(None, stems) for end in (".py", "/__init__.py")}
    return {file for file in files if (PACKAGE / file).is_file()}


AT_IMPORT = on_disk()


def edited_since(digests: dict[str, str]) -> list[str]:
    """The files that have changed or gone. A new file alters nothing until an old one does."""
    now = on_disk()
    return [name for name, digest in digests.items() if now.get(name) != digest]


def check_loaded() -> None:
    """Raise an error if a file has changed since this process loaded it."""
    if edited := edited_since(AT_IMPORT):
        raise SparrowError(
            f"{', '.join(edited)} changed after this kernel loaded it. Restart the kernel and "
            "run all cells, so that the results come from the code you see."
        )


def combined(names: Iterable[str]) -> str:
    """One digest of these files, as they were loaded."""
    return sha256("".join(AT_IMPORT[name] for name in sorted(names)).encode()).hexdigest()[:12]


@cache
def of_algorithm(name: str) -> set[str]:
    """The files that make runs, less those of the algorithms that this one does not import."""
    own = _and_imports([name])
    if REGISTRY in own:  # through which it can call any algorithm by name
        return set(AT_IMPORT)
    shared = [file for file in AT_IMPORT if file.startswith(("problems/", "runs/"))]
    data = [file for file in AT_IMPORT if file.startswith("data/")]
    return {*own, *_and_imports(shared), *data}


@cache
def with_imports(file: str) -> str | None:
    """One digest of a file and all that it imports from the project, at any remove.

    None if the file is not ours, or if what is loaded may no longer be what is on disk.
    """
    path = Path(file).resolve()
    if not path.is_relative_to(PACKAGE):
        return None
    names = _and_imports([path.relative_to(PACKAGE).as_posix()])
    if any(_digest(PACKAGE / name) != AT_IMPORT.get(name) for name in names):
        return None
    return combined(names)
