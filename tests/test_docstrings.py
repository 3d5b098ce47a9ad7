"""Every public callable describes its parameters and its result, and has an example that runs."""

import doctest
import inspect
import re

import pytest

import holobij as hb
from tests.compatibility.pins import public_values

PUBLIC = {
    path: value
    for path, value in public_values().items()
    if not path.endswith(".__init__")  # a class's own docstring has its parameters
    and not path.startswith("holobij.Family.")  # a protocol, which the manual has as a table
}
CALLABLES = {
    getattr(value, "__qualname__", path): value
    for path, value in PUBLIC.items()
    if callable(value) and not isinstance(value, hb.Bijection)
}


def sections(function):
    parts = re.split(r"\n\n(\w+)\n-+\n", inspect.getdoc(function) or "")
    return {"Summary": parts[0]} | dict(zip(parts[1::2], parts[2::2], strict=True))


@pytest.mark.parametrize("name", CALLABLES)
def test_a_callable_is_documented(name):
    value, found = CALLABLES[name], sections(CALLABLES[name])
    assert found["Summary"].splitlines()[0].endswith(".")
    if inspect.isclass(value) and issubclass(value, Exception) and "Examples" not in found:
        return  # the reference says when each is raised
    if value is not hb.OutOfBitsError:  # which has the signature of any exception
        signature = inspect.signature(value)
        # The fields of a result, which no user passes, are listed as its attributes.
        listed = re.findall(
            r"^(\S[^:\n]*?)(?: : .*)?$",
            found.get("Parameters") or found.get("Attributes", ""),
            re.M,
        )
        described = {each.strip("*") for line in listed for each in line.split(", ")}
        assert described == {p for p in signature.parameters if p != "self" and p[0] != "_"}
        returns = signature.return_annotation is not None and not inspect.isclass(value)
        assert ("Returns" in found) == returns
    # In an empty namespace, so that the example can be copied as it stands.
    example = doctest.DocTestParser().get_doctest(found["Examples"], {}, name, None, 0)
    result = doctest.DocTestRunner().run(example)
    assert result.attempted and not result.failed


def test_each_property_is_documented():
    properties = {path: v for path, v in PUBLIC.items() if hasattr(v, "fget") or hasattr(v, "func")}
    assert len(properties) > 25 and [path for path, v in properties.items() if not v.__doc__] == []
