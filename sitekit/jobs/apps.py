from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class JobsConfig(AppConfig):
    name = "sitekit.jobs"

    def ready(self) -> None:
        autodiscover_modules("tasks")  # registers each app's job kinds and signal receivers
