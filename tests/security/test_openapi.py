"""The API keeps what `docs/openapi.yaml` promises, and answers as its schema says."""

import copy
import io
import subprocess
import sys

import pytest
import requests
import schemathesis
import yaml
from django.core.management import call_command

from tests.security.audiences import ROLES
from tests.security.table import ROWS
from tests.security.walking import Walk
from tests.security.world import World
from tests.support.servers import PROJECT

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"  # noqa: E501


@pytest.fixture(scope="module")
def schema():
    written = io.StringIO()
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=written)
    return yaml.safe_load(written.getvalue())


def promises(schema):
    """One line for each operation, parameter, answer, field, type and choice."""

    def below(node, place):
        if isinstance(node, dict) and "$ref" in node:
            *_, section, name = node["$ref"].split("/")
            yield from below(schema["components"][section][name], place)
        elif isinstance(node, dict):
            for key in ("responses", "content", "properties"):
                for name, inner in node.get(key, {}).items():
                    yield f"{place} {name}"
                    yield from below(inner, f"{place} {name}")
            for parameter in node.get("parameters", []):
                yield from below(parameter, f"{place} {parameter['in']}:{parameter['name']}")
            for key in ("schema", "items", "allOf", "oneOf", "requestBody"):
                yield from below(node.get(key), place)
            yield from (f"{place} = {choice}" for choice in node.get("enum", []))
            if "type" in node:
                yield f"{place}: {node['type']}"
        elif isinstance(node, list):
            for inner in node:
                yield from below(inner, place)

    return {
        line
        for path, operations in schema["paths"].items()
        for method, operation in operations.items()
        for line in below(operation, f"{method.upper()} {path}")
    }


def test_nothing_that_the_kept_schema_promises_has_gone(schema):
    kept = yaml.safe_load((PROJECT / "docs/openapi.yaml").read_text(encoding="utf-8"))
    gone = sorted(promises(kept) - promises(schema))
    assert not gone, "Scripts rely on these. If they must go, run `make schema`."


@pytest.mark.parametrize(
    "place",
    [
        ("paths", "/api/v1/sites/"),
        ("paths", "/api/v1/sites/", "post"),
        ("paths", "/api/v1/materials/", "get", "parameters", 0),
        ("components", "schemas", "Spectrum", "properties", "solar_weighted"),
        ("components", "schemas", "UploadRequest", "properties", "replaces"),
        ("components", "schemas", "QuantityEnum", "enum", 0),
    ],
)
def test_a_loss_is_noticed_and_an_addition_passes(schema, place):
    smaller = holder = copy.deepcopy(schema)
    for key in place[:-1]:
        holder = holder[key]
    del holder[place[-1]]
    assert promises(smaller) < promises(schema)


def test_the_site_serves_it_as_yaml_and_as_json(client, schema):
    assert client.get("/api/schema/?format=json").json() == schema
    assert client.get("/api/schema/").text.startswith("openapi: 3")


@pytest.mark.slow
@pytest.mark.parametrize("state", ["open", "published"])
def test_real_answers_are_as_the_schema_describes_them(db, schema, state):
    """Random input seldom gets past a route's checks, and the table's always does."""
    described, walk = schemathesis.openapi.from_dict(schema), Walk(World(state))
    for row in ROWS:
        path = row.path(walk.world.names).partition("?")[0]
        if path.startswith("/api/v1/"):
            role = next((each for each in ROLES if walk.includes(row.admits, each)), "anonymous")
            answer = walk.try_row(row, role).response
            operation = described.find_operation_by_path(row.method, path)
            assert str(answer.status_code) in operation.definition.raw["responses"]
            operation.validate_response(_as_received(answer))


def _as_received(answer):
    sent = answer.wsgi_request
    request = requests.Request(sent.method, sent.build_absolute_uri()).prepare()
    headers = {name: [value] for name, value in answer.items()}
    return schemathesis.Response(answer.status_code, headers, answer.content, request, 0, True)


@pytest.mark.slow
@pytest.mark.parametrize("role", ["anonymous", "lab_a", "coordinator"])
def test_generated_requests_get_no_server_error_and_no_undocumented_answer(demo, role, tmp_path):
    spectra = demo.call("lab_a", "/api/v1/campaigns/demo-open/spectra/").json()["results"]
    real = {
        "slug": "demo-open" if role == "lab_a" else "demo-published",
        "entry": spectra[0]["entry"],
        "sample": spectra[0]["sample"],
        "spectrum_id": spectra[0]["id"],
    }
    # Real names lead past the 404. Without an account, the names are made up too.
    known = [f'"path.{name}" = "{value}"' for name, value in real.items() if role != "anonymous"]
    (tmp_path / "schemathesis.toml").write_text("\n".join(["[parameters]", *known]))
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{demo.url}/api/schema/"]
    command += ["--seed=1", "--max-examples=25", "--phases=fuzzing", f"--checks={CHECKS}"]
    command += ["--generation-database=none", "--suppress-health-check=all"]
    command += ["--request-timeout=120", "--no-shrink"]
    if role != "anonymous":
        command += ["--header", f"Authorization: Token {demo.accounts[role]['token']}"]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    print(ended.stdout, ended.stderr)
    assert ended.returncode == 0
