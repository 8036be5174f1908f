from django.apps import AppConfig


class CatalogueConfig(AppConfig):
    name = "catalogue"

    def ready(self) -> None:
        from catalogue.listing import list_samples
        from comparisons.signals import published

        published.connect(list_samples)
