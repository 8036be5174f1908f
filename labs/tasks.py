"""This app's housekeeping jobs. The job that delivers a message is in `labs.mail`."""

from datetime import timedelta

from labs.mail import delete_old_mail
from labs.notices import warn_of_deadlines
from sitekit.jobs.kinds import Store, job


@job("deadline-notices", every=timedelta(hours=1))
def send_deadline_notices(_: str) -> Store:
    return warn_of_deadlines


@job("old-mail", every=timedelta(days=1))
def drop_old_mail(_: str) -> Store:
    return delete_old_mail
