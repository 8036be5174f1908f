from django.apps import AppConfig


class ResultsConfig(AppConfig):
    name = "computations.results"
    label = "computations"  # tables, migrations and backups are named by it
