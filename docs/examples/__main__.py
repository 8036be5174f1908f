"""Writes the files that the manual's examples use: `python docs/examples FOLDER`."""

import argparse
from contextlib import chdir
from pathlib import Path

import simulated_collectors
import simulated_mirrors

parser = argparse.ArgumentParser("python docs/examples", description=__doc__)
parser.add_argument("folder", type=Path, help="a new or empty one")
folder = parser.parse_args().folder
folder.mkdir(parents=True, exist_ok=True)
if any(folder.iterdir()):
    parser.error(f"{folder} is not empty")
with chdir(folder):
    simulated_mirrors.write_all()
    simulated_collectors.write_all()
