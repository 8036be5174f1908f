from django.apps import AppConfig


class ResultsConfig(AppConfig):
    name = "computations.results"
    label = "computations"  # tables, migrations and backups use this label
