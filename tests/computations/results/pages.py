"""The progress page as a person reads it, and spectra that raise no warning."""

import numpy as np

from spectra.reported.storage import store_results
from sunconic.results_table import TableResult
from tests.support.rounds import run_jobs, table

PAGE = "/campaigns/rr/progress/"
NM = np.arange(320.0, 2501, 5)
SILVER = 0.95 - 0.85 * np.exp(-(NM - 320) / 18)


def silver(factor=1.0, kept=slice(None)):
    return table((factor * SILVER)[kept], NM[kept])


def progress_page(person, entry=None):
    run_jobs()
    return person.browser.get(PAGE, {"entry": entry.code} if entry else {})


def progress_of(person, entry=None):
    """Return the progress in the entry's grid, or in the first one."""
    grids = progress_page(person, entry).context["grids"]
    return next(grid["progress"] for grid in grids if entry in (None, grid["entry"]))


def report(lab, value=0.94, **fields):
    """Report a value: by default a hemispherical one, of `glass`, at 8 degrees."""
    fields = {"sample": "glass", "quantity": "hemispherical", "incidence_deg": 8, **fields}
    store_results(lab.entry, lab.user, [TableResult(value, **fields)])
