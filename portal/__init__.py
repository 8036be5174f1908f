"""The Django project and the `sunconic` command. Importing it loads neither Django nor Celery."""
