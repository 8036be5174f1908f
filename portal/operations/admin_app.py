"""The app configuration that installs the operator's admin site."""

from django.contrib.admin.apps import AdminConfig


class OperatorsAdminConfig(AdminConfig):
    default_site = "portal.operations.admin_site.OperatorsSite"
