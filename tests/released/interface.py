"""Describes what programs can rely on, as plain data that a later release is compared with."""

import argparse
import dataclasses
import inspect
import json
import typing
import zipfile
from functools import cached_property
from importlib import import_module

from django.apps import apps
from django.core.management import get_commands, load_command_class

import sunconic
from portal.cli.parser import COMMANDS
from sitekit.jobs import kinds, tasks

# Public objects hold or pass these, but they are working parts that no release has described.
INTERNAL_TYPES = {
    "CalibratedStack",
    "Cone",
    "Frame",
    "Geometry",
    "Rays",
    "Sightlines",
    "Solution",
    "WholeSurface",
}


def members(cls):
    """The public methods and properties that the library gives a class, as functions by name."""
    found = {}
    for base in reversed(cls.__mro__):
        for name, member in vars(base).items() if is_ours(base) else ():
            for wrapper, attribute in ((property, "fget"), (cached_property, "func")):
                member = getattr(member, attribute) if isinstance(member, wrapper) else member
            member = getattr(member, "__func__", member)
            if inspect.isfunction(member) and not name.startswith("_"):
                found[name] = member
    return found


def field_names(cls):
    fields = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()
    return [field.name for field in fields if not field.name.startswith("_")]


def is_ours(cls):
    return cls.__module__.startswith("sunconic.")


def public_types():
    """The library's classes that are public, or that a public name takes, returns or holds."""
    found, queue = [], [getattr(sunconic, name) for name in sunconic.__all__]
    while queue:
        each = queue.pop()
        if inspect.isfunction(each):
            queue += typing.get_type_hints(each).values()
        elif arguments := typing.get_args(each):
            queue += arguments
        elif (
            inspect.isclass(each)
            and is_ours(each)
            and each not in found
            and each.__name__ not in INTERNAL_TYPES
        ):
            found.append(each)
            queue += [*typing.get_type_hints(each).values(), *members(each).values()]
    return sorted(found, key=import_path)


def import_path(cls):
    return f"{cls.__module__}:{cls.__qualname__}"


def describe(thing):
    """A function's parameters; a class's too, with its fields and members; a constant's value."""
    if inspect.isfunction(thing):
        return {"parameters": _parameters(thing)}
    if not inspect.isclass(thing):
        return {"value": _value(thing)}
    described = {
        "bases": [base.__name__ for base in thing.__mro__[1:-1]],
        "fields": field_names(thing),
        "members": {
            name: _parameters(function) if callable(getattr(thing, name)) else None
            for name, function in members(thing).items()
        },
    }
    if inspect.isfunction(thing.__init__):
        described["parameters"] = _parameters(thing)
    return described


def _parameters(function):
    return [
        {"name": each.name, "kind": each.kind.name.lower()}
        | ({} if each.default is each.empty else {"default": _value(each.default)})
        for each in inspect.signature(function).parameters.values()
    ]


def _value(value):
    if dataclasses.is_dataclass(value):
        return {name: _value(getattr(value, name)) for name in field_names(value)}
    return json.loads(json.dumps(value, default=str))


def library():
    named = {f"sunconic:{name}": getattr(sunconic, name) for name in sunconic.__all__}
    reached = {import_path(cls): cls for cls in public_types() if cls not in named.values()}
    return {path: describe(thing) for path, thing in (named | reached).items()}


def commands():
    """The arguments of `sunconic`'s commands, and of those that the site adds to Django's."""
    parsers = {name: argparse.ArgumentParser() for name in COMMANDS}
    for name, parser in parsers.items():
        import_module(f"portal.cli.commands.{name.replace('-', '_')}").configure(parser)
    for name, app in sorted(get_commands().items()):
        if not app.startswith(("django.", "drf_", "rest_framework")):
            parsers[f"manage {name}"] = parser = argparse.ArgumentParser()
            load_command_class(app, name).add_arguments(parser)
    return {name: _arguments(parser) for name, parser in parsers.items()}


def _arguments(parser):
    """Options by their flag, and positional arguments by their place."""
    positional = [action for action in parser._actions if not action.option_strings]
    return {
        key: {
            "action": type(action).__name__,
            "nargs": action.nargs,
            "required": action.required,
            "default": _value(action.default),
            "choices": action.choices and list(action.choices),
        }
        for action in parser._actions
        for key in action.option_strings or [f"argument {positional.index(action) + 1}"]
        if key not in ("-h", "--help")
    }


def json_keys(value, path=""):
    """Every key of a JSON value, with the way to it, such as `labs[].signal`."""
    if isinstance(value, list):
        return set().union(*(json_keys(each, f"{path}[]") for each in value))
    if not isinstance(value, dict):
        return set()
    paths = {key: f"{path}.{key}".removeprefix(".") for key in value}
    return set(paths.values()).union(*(json_keys(value[key], paths[key]) for key in value))


def archive_layout(file):
    """The columns of a publication archive's tables and the keys of its JSON, by kind of file."""
    layout = {}
    with zipfile.ZipFile(file) as archive:
        for member in archive.namelist():
            _, name, *deeper = member.split("/")
            text, parts = archive.read(member).decode("utf-8-sig"), set()
            if member.endswith(".csv"):
                parts = set(text.splitlines()[0].split(","))
            elif member.endswith(".json"):
                parts = json_keys(json.loads(text))
            layout.setdefault(name + "/" * bool(deeper), set()).update(parts)
    return {name: sorted(parts) for name, parts in layout.items()}


def stored_names():
    """The names that rows, queued messages and migrations hold."""
    return {
        "app labels": sorted(app.label for app in apps.get_app_configs() if app.models),
        "job kinds": sorted(kinds.KINDS),
        "tasks": [tasks.run.name],
    }
