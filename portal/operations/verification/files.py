"""The check of stored files against their hashes."""

import hashlib

from django.apps import apps

from portal.operations.backups.rows import FILES_AT_ONCE
from portal.operations.verification.checked import Checked


def check_files() -> Checked:
    """Check the hash of every row of each model that has a `content` and a `sha256`."""
    checked = Checked("files")
    for model in apps.get_models():
        if {"content", "sha256"} <= {field.name for field in model._meta.fields}:
            rows = model._base_manager.order_by().values_list("pk", "content", "sha256")
            for key, content, sha256 in rows.iterator(FILES_AT_ONCE):
                checked.count += 1
                if hashlib.sha256(content).hexdigest() != sha256:
                    checked.faults.append(
                        f"{model._meta.verbose_name} {key} does not match its SHA-256"
                    )
    return checked
