"""Verification of a site: its files by their hashes, and its results by computing them again."""

from portal.operations.snapshots import snapshot
from portal.operations.verification.checked import Checked
from portal.operations.verification.files import check_files
from portal.operations.verification.results import (
    check_evaluations,
    check_reductions,
    check_spectra,
)

__all__ = ["Checked", "verify"]


def verify(*, files_only: bool = False) -> list[Checked]:
    """Run the checks and return their outcomes.

    It writes nothing and reads one snapshot, so the site may be in use.
    """
    recomputing = [] if files_only else [check_spectra, check_reductions, check_evaluations]
    with snapshot():
        return [check() for check in [check_files, *recomputing]]
