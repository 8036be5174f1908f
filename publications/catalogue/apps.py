from django.apps import AppConfig


class CatalogueConfig(AppConfig):
    name = "publications.catalogue"

    def ready(self) -> None:
        from computations.comparisons.signals import published
        from publications.catalogue.listing import list_samples

        published.connect(list_samples)
