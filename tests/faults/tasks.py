"""Jobs that misbehave. Each notes its runs in the file that is its subject."""

import os
import signal
import time
from pathlib import Path

from django.conf import settings

from sitekit.jobs.kinds import job


def note_run(subject):
    with Path(subject).open("a") as runs:
        print(os.getpid(), file=runs)


@job("fatal")
def kill_own_process(subject):
    note_run(subject)
    os.kill(os.getpid(), signal.SIGKILL)


@job("long")
def outlast_two_leases(subject):
    note_run(subject)
    time.sleep(2 * settings.JOB_LEASE_SECONDS)


@job("endless", queue="heavy")
def never_end(subject):
    note_run(subject)
    while True:
        time.sleep(0.05)
