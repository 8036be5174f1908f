"""The reflectance of a mirror in a solar field, over a year at one site."""

from sunconic.fields.breakdown import (
    HeliostatReflectance,
    MonthReflectance,
    reflectance_by_heliostat,
    reflectance_by_month,
)
from sunconic.fields.cleanliness import Cleanliness
from sunconic.fields.collectors.base import Collector
from sunconic.fields.collectors.fresnel import LinearFresnel
from sunconic.fields.collectors.tower import Layout, Tower
from sunconic.fields.collectors.trough import EUROTROUGH, Trough
from sunconic.fields.curves import read_curve
from sunconic.fields.distribution import WEIGHTINGS, AngleDistribution, angle_distribution
from sunconic.fields.layouts import generate_layout, read_layout
from sunconic.fields.lobes import HemisphericalValue
from sunconic.fields.packing import DISTRIBUTION_VERSION
from sunconic.fields.sam import sam_inputs
from sunconic.fields.site import Site
from sunconic.fields.soltrace import soltrace_optics, soltrace_table
from sunconic.fields.table import NearNormal, ReflectanceTable
from sunconic.fields.weather.files import read_weather
from sunconic.fields.weather.series import Weather, clear_sky
from sunconic.fields.weighting import NOT_MODELLED, FieldReflectance, field_reflectance

__all__ = [
    "DISTRIBUTION_VERSION",
    "EUROTROUGH",
    "NOT_MODELLED",
    "WEIGHTINGS",
    "AngleDistribution",
    "Cleanliness",
    "Collector",
    "FieldReflectance",
    "HeliostatReflectance",
    "HemisphericalValue",
    "Layout",
    "LinearFresnel",
    "MonthReflectance",
    "NearNormal",
    "ReflectanceTable",
    "Site",
    "Tower",
    "Trough",
    "Weather",
    "angle_distribution",
    "clear_sky",
    "field_reflectance",
    "generate_layout",
    "read_curve",
    "read_layout",
    "read_weather",
    "reflectance_by_heliostat",
    "reflectance_by_month",
    "sam_inputs",
    "soltrace_optics",
    "soltrace_table",
]
