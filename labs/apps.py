from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class LabsConfig(AppConfig):
    name = "labs"

    def ready(self) -> None:
        autodiscover_modules("tidying")  # each app's part in deleting a campaign or an account
