"""Incidence angle modifiers and yield of collectors that do not track the sun."""

from sunconic.collectors.annual import AnnualYield, ThermalCollector, annual_yield
from sunconic.collectors.biaxial import BeamOptics, fit_glazing, with_reflector
from sunconic.collectors.curve_files import read_reflectance_curve
from sunconic.collectors.dynamic import DynamicFit, fit_dynamic_model
from sunconic.collectors.geometry import Orientation, ProjectedAngles, projected_angles
from sunconic.collectors.log import CollectorLog
from sunconic.collectors.log_files import Rig, read_log
from sunconic.collectors.loss import OpticalLoss, optical_loss
from sunconic.collectors.modifier import ModifierFit, b0_modifier, fit_modifier
from sunconic.collectors.regression import Coefficient, Estimate
from sunconic.collectors.spectra import outdoor_reflectance
from sunconic.collectors.tubes import Glass, flat_plate_share, tube_share

__all__ = [
    "AnnualYield",
    "BeamOptics",
    "Coefficient",
    "CollectorLog",
    "DynamicFit",
    "Estimate",
    "Glass",
    "ModifierFit",
    "OpticalLoss",
    "Orientation",
    "ProjectedAngles",
    "Rig",
    "ThermalCollector",
    "annual_yield",
    "b0_modifier",
    "fit_dynamic_model",
    "fit_glazing",
    "fit_modifier",
    "flat_plate_share",
    "optical_loss",
    "outdoor_reflectance",
    "projected_angles",
    "read_log",
    "read_reflectance_curve",
    "tube_share",
    "with_reflector",
]
