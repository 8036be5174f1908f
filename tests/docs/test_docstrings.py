"""`help()` explains each public name of the library, and its examples run."""

import doctest
import inspect
import re
import typing
from dataclasses import dataclass, is_dataclass

import pytest

import sunconic
from tests.released.interface import field_names, members, public_types

PUBLIC = {name: getattr(sunconic, name) for name in sunconic.__all__}
FUNCTIONS = {name: each for name, each in PUBLIC.items() if inspect.isfunction(each)}
CLASSES = {name: each for name, each in PUBLIC.items() if inspect.isclass(each)}
MEMBERS = {
    function.__qualname__: function
    for cls in CLASSES.values()
    for function in members(cls).values()
}


def docstring(thing):
    """The docstring that an author wrote. A dataclass without one is given its signature."""
    text = inspect.cleandoc(thing.__doc__ or "")
    return "" if is_dataclass(thing) and text.startswith(f"{thing.__name__}(") else text


def section(thing, heading):
    found = re.search(rf"(?ms)^{heading}\n-+\n(.*?)(?=^[\w ]+\n-+$|\Z)", docstring(thing))
    return found[1] if found else ""


def described(thing, *headings):
    """The names that these sections describe, each as `name : type` above an indented text."""
    text = "".join(section(thing, heading) for heading in headings)
    entries = re.findall(r"(?m)^([\w*, ]+?) : .*\n +\S", text)
    return {name.strip(" *") for entry in entries for name in entry.split(",")}


def parameters(function):
    return set(inspect.signature(function).parameters) - {"self", "cls"}


def test_a_dataclass_without_a_docstring_does_not_pass_for_documented():
    @dataclass
    class Bare:
        value: float

    assert Bare.__doc__
    assert docstring(Bare) == ""


def test_every_type_that_a_public_name_takes_or_returns_is_exported():
    assert [cls for cls in public_types() if PUBLIC.get(cls.__name__) is not cls] == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_its_parameters_and_its_result(name):
    function = FUNCTIONS[name]
    assert described(function, "Parameters") == parameters(function)
    assert section(function, "Returns").strip()


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_describes_its_parameters_and_fields(name):
    cls = CLASSES[name]
    taken = parameters(cls.__init__) if inspect.isfunction(cls.__init__) else set()
    public = {each for each in {*taken, *field_names(cls)} if not each.startswith("_")}
    assert docstring(cls)
    assert public <= described(cls, "Parameters", "Attributes")


@pytest.mark.parametrize("name", MEMBERS)
def test_a_method_or_property_describes_itself_and_its_parameters(name):
    function = MEMBERS[name]
    assert docstring(function)
    assert described(function, "Parameters") == parameters(function)
    if parameters(function) and typing.get_type_hints(function)["return"] is not type(None):
        assert section(function, "Returns").strip()


@pytest.mark.parametrize("name", [*FUNCTIONS, *CLASSES])
def test_a_public_name_has_an_example_that_gives_what_it_shows(name, among_examples):
    thing = PUBLIC[name]
    texts = [thing, *(members(thing).values() if name in CLASSES else ())]
    assert ">>> " in section(thing, "Examples")
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for each in texts:
        runner.run(doctest.DocTestParser().get_doctest(docstring(each), {}, name, None, 0))
    assert runner.failures == 0


@pytest.mark.parametrize("name", ["Trough", "LinearFresnel", "Tower"])
def test_a_collectors_help_says_that_its_errors_are_twice_the_normals(name):
    assert re.search(r"twice\b[^.]*\bnormal", docstring(CLASSES[name]))
