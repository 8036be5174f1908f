"""The only Celery task, which runs the job whose id it is given."""

from celery import shared_task

from sitekit.jobs import runner


@shared_task(name="jobs.run")
def run(job_id: str) -> None:
    runner.run_job(job_id)
