"""Programs keep working: the package has all that tests/compat/python.txt lists, unchanged."""
import inspect

import tap
from compat.interface import compare, listed
from kit import bidipack


def described(name, value):
    """Each name, and each parameter with its place or its default, on a line of its own."""
    yield name
    if inspect.ismodule(value):
        members = value.__all__
    elif inspect.isclass(value):
        own = {key for base in value.__mro__ if base.__module__.startswith("bidipack")
               for key in vars(base)}
        members = sorted(key for key in own if not key.startswith("_") or key in (
            "__init__", "__enter__", "__len__", "__getitem__", "__iter__"))
    else:
        members = []
    for member in members:
        yield from described(f"{name}.{member}", getattr(value, member))
    if inspect.isroutine(value):
        parameters = [p for p in inspect.signature(value).parameters.values() if p.name != "self"]
        for place, p in enumerate(parameters):
            default = "" if p.default is p.empty else f"={p.default!r}"
            yield f"{name}({'*' if p.kind == p.KEYWORD_ONLY else place}: {p.name}{default})"


def test_the_package_keeps_its_names():
    compare(listed("python.txt"), list(described("bidipack", bidipack)))


if __name__ == "__main__":
    tap.main()
