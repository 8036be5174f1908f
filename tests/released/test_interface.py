"""Programs written against a release keep working. `keep.py` records what each release offered."""

import json
from pkgutil import resolve_name

import pytest

from tests.released import calls, interface

RELEASES = {file.stem: json.loads(file.read_text()) for file in sorted(calls.HERE.glob("*.json"))}
POSITIONAL = ("positional_only", "positional_or_keyword")


def released(section):
    return [
        pytest.param(name, then, id=f"{release} {name}")
        for release, sections in RELEASES.items()
        for name, then in sections[section].items()
    ]


def is_held(then, now):
    """Whether a value is as it was. A dataclass's value may have gained fields."""
    if isinstance(then, dict) and isinstance(now, dict):
        return all(key in now and is_held(then[key], now[key]) for key in then)
    return then == now


def broken_calls(then, now):
    """The parameters for which a call that worked would now fail, or mean something else."""
    today = {each["name"]: (place, each) for place, each in enumerate(now)}
    for place, old in enumerate(then):
        new_place, new = today.pop(old["name"], (None, {}))
        if not is_held(old, new) or (old["kind"] in POSITIONAL and new_place != place):
            yield old["name"]
    yield from (name for name, (_, new) in today.items() if "default" not in new)


@pytest.mark.parametrize(
    ("today", "broken"),
    [
        (lambda a, b=1, c=2, *, d=3: None, []),
        (lambda a, b=2: None, ["b"]),
        (lambda a, c=2, b=1: None, ["b"]),
        (lambda a, *, b=1: None, ["b"]),
        (lambda a, b: None, ["b"]),
        (lambda z, b=1: None, ["a", "z"]),
        (lambda a, b=1, *, c: None, ["c"]),
    ],
)
def test_each_kind_of_broken_signature_is_found(today, broken):
    then, now = (interface.describe(f)["parameters"] for f in (lambda a, b=1: None, today))
    assert list(broken_calls(then, now)) == broken


@pytest.mark.parametrize(("path", "then"), released("library"))
def test_a_public_name_takes_and_offers_what_it_did(path, then):
    now = interface.describe(resolve_name(path))
    assert is_held(then.get("value"), now.get("value"))
    assert list(broken_calls(then.get("parameters", []), now.get("parameters", []))) == []
    assert set(then.get("bases", [])) <= set(now.get("bases", []))
    assert set(then.get("fields", [])) <= set(now.get("fields", []))
    for name, parameters in then.get("members", {}).items():
        assert (now["members"][name] is None) == (parameters is None), f"{name} is a property"
        assert list(broken_calls(parameters or [], now["members"][name] or [])) == [], name


@pytest.fixture(scope="module")
def commands():
    return interface.commands()


@pytest.mark.parametrize(("command", "then"), released("commands"))
def test_a_command_takes_the_arguments_that_it_did(commands, command, then):
    now = commands[command]
    for key, old in then.items():
        new = now[key]
        assert (new["action"], new["default"]) == (old["action"], old["default"]), key
        # Only the last positional argument can take several values without changing an old call.
        is_last = key == f"argument {sum(name.startswith('argument') for name in now)}"
        takes_several = is_last and (old["nargs"], new["nargs"]) == (None, "+")
        assert new["nargs"] == old["nargs"] or takes_several, key
        assert not new["choices"] or set(new["choices"]) >= set(old["choices"] or [None]), key
    assert {key for key in now if now[key]["required"]} <= {k for k in then if then[k]["required"]}


@pytest.mark.parametrize(("line", "keys"), released("keys on example files"))
def test_a_commands_json_has_the_keys_that_it_had(sunconic, among_examples, line, keys):
    assert set(keys) - interface.json_keys(sunconic(*line.split(), "--json").json) == set()


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_archive_reproduces(sunconic, release):
    run = sunconic("reproduce", calls.HERE / f"{release}-archive.zip", "--json")
    assert (run.code, run.json["differences"]) == (0, [])
    assert run.json["results_from_spectra"] == 5 * 4 * 4  # entries, samples and conditions
    keys = RELEASES[release]["keys on the archive"]["reproduce"]
    assert set(keys) - interface.json_keys(run.json) == set()


@pytest.mark.parametrize(("kind", "names"), released("stored names"))
def test_the_names_that_stored_data_holds_still_exist(kind, names):
    assert set(names) - set(interface.stored_names()[kind]) == set()


def test_the_record_has_the_keys_of_every_command_with_json():
    called = {
        line.split()[0]
        for section, lines in RELEASES["0.1.0"].items()
        if section.startswith("keys")
        for line in lines
    }
    with_json = {name for name, then in RELEASES["0.1.0"]["commands"].items() if "--json" in then}
    assert called == with_json
