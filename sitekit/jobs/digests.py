import hashlib
import json

METHOD_VERSION = 1
"""Raise it with any change of the library that alters a result. `recompute` then redoes them."""


def digest(*inputs: object) -> str:
    """Names a computation by all that its result depends on."""
    return lasting_digest(METHOD_VERSION, *inputs)


def lasting_digest(*inputs: object) -> str:
    """For what is frozen, and so must outlast a change of method."""
    text = json.dumps(inputs, sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()
