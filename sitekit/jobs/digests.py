"""Hashes that identify a computation by its inputs."""

import hashlib
import json

METHOD_VERSION = 4
"""The version of the library's methods. Raise it with any change that alters a result.

The `recompute` command then computes the results again.
"""


def digest(*inputs: object) -> str:
    """Return a hash of a computation's inputs and of `METHOD_VERSION`."""
    return lasting_digest(METHOD_VERSION, *inputs)


def lasting_digest(*inputs: object) -> str:
    """Return a hash of the inputs alone, for frozen data that must outlast a change of method."""
    text = json.dumps(inputs, sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()
