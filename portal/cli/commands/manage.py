"""Run one of Django's commands on the site in SUNCONIC_DATA.

Example:
  SUNCONIC_DATA=~/round-robin sunconic manage createsuperuser
"""

import argparse
import os


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="`help` lists the commands")


def run(args: argparse.Namespace) -> None:
    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    execute_from_command_line(["sunconic manage", *args.arguments])
