"""The three scatter models side by side, for an entry's current spectra of a sample."""

from dataclasses import asdict
from statistics import mode
from typing import Any
from uuid import UUID

import numpy as np

from computations.results.models import Overview, Reduction
from computations.results.reductions import optics_of
from computations.results.rows import rows_of
from sitekit.jobs.kinds import Store
from spectra.models import Spectrum
from sunconic.errors import InputError
from sunconic.optics.scatter import REFERENCE_MRAD
from sunconic.reduction import compare_models


def make_overview(entry_id: UUID, sample_id: UUID) -> Store:
    """Compare the models for the current reduction, and return a function that stores the result.

    Return None if there is no current reduction, or it has an overview already.
    """
    lacking = Reduction.objects.filter(is_current=True, overview=None)
    reduction = lacking.filter(entry=entry_id, sample=sample_id).first()
    if reduction is None:
        return None
    # Use the reduction's own spectra, whatever has been uploaded or withdrawn since.
    fitted = {key for fit in reduction.fits.all() for key in fit.spectrum_ids}
    conditions = [
        each for each in reduction.sample.campaign.conditions.all() if each.is_solar_weighted
    ]
    planned_mrad = [each.acceptance_mrad for each in conditions if each.acceptance_mrad]
    compared = compare_models(
        [spectrum.measurement for spectrum in Spectrum.objects.filter(id__in=fitted)],
        acceptance_mrad=mode(planned_mrad or [REFERENCE_MRAD]),
        **optics_of(reduction.sample),
    )
    if compared is None:
        raise InputError("there is nothing to fit")
    overview = Overview(
        reduction=reduction,
        quantity=compared.quantity,
        acceptance_mrad=compared.acceptance_mrad,
        points=[_as_json(each) for each in compared.points],
        curves=[_as_json(each) for each in compared.curves],
        ranking=[_as_json(each) for each in compared.ranking],
        band=_as_json(compared.band) if compared.band else None,
    )
    fits = rows_of(compared.fits, overview=overview)

    def store() -> None:
        # Lock the reduction, so that it is not replaced and deleted while its rows are written.
        if Reduction.objects.select_for_update().filter(id=reduction.id, is_current=True).first():
            overview.save()
            fits.save()

    return store


def _as_json(record: Any) -> dict[str, Any]:
    values = asdict(record).items()
    return {name: v.tolist() if isinstance(v, np.ndarray) else v for name, v in values}
