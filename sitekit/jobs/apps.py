from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class JobsConfig(AppConfig):
    name = "sitekit.jobs"

    def ready(self) -> None:
        autodiscover_modules("tasks")  # each app's kinds of job, and the signals that request them
