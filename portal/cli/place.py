"""The options that give a site under a clear sky, or a weather file."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from portal.cli.terminal import stage
from sunconic.errors import InputError

if TYPE_CHECKING:
    from sunconic.fields import Site, Weather


def add_site_options(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--latitude", type=float, metavar="DEG", help="south is negative")
    group.add_argument("--longitude", type=float, metavar="DEG", help="west is negative")
    group.add_argument("--altitude", type=float, metavar="M", help="(default: sea level)")


def add_weather_option(group: argparse._ArgumentGroup) -> None:
    formats = "TMY2, TMY3, EPW, NSRDB/SAM CSV, PVGIS, SolarAnywhere, Solargis, CAMS or PVsyst CSV"
    group.add_argument("--weather", type=Path, metavar="FILE", help=formats)


def site_from(args: argparse.Namespace) -> Site | None:
    from sunconic.fields import Site

    if (args.latitude, args.longitude, args.altitude) == (None, None, None):
        return None
    if args.latitude is None or args.longitude is None:
        raise InputError("a site needs both --latitude and --longitude")
    return Site(args.latitude, args.longitude, args.altitude or 0.0)


def weather_from(args: argparse.Namespace) -> Weather:
    from sunconic.fields import clear_sky, read_weather

    stage("Following the sun through the year")
    if args.weather:
        if (args.latitude, args.longitude, args.altitude) != (None, None, None):
            raise InputError(
                "a weather file names its site; leave out --latitude, --longitude and --altitude"
            )
        return read_weather(args.weather)
    if site := site_from(args):
        return clear_sky(site)
    raise InputError("give either --weather, or --latitude and --longitude for a clear sky")
