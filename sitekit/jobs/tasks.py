"""The one Celery task. What a job does is looked up from its row."""

from celery import shared_task

from sitekit.jobs import runner


@shared_task(name="jobs.run")
def run(job_id: str) -> None:
    runner.run_job(job_id)
