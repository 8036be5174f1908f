"""The operator's pages. Jobs can be retried and accounts managed; all else can only be read."""

from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import Group

from labs.models import User
from portal.operations.admin.accounts import UserAdmin
from portal.operations.admin.jobs import JobAdmin
from portal.operations.admin.records import ReadOnlyAdmin
from sitekit.jobs.models import Job

admin.site.unregister(Group)  # roles come from labs and campaigns
admin.site.register(Job, JobAdmin)
admin.site.register(User, UserAdmin)
for model in apps.get_models():
    is_plumbing = model.__module__.startswith(("django.", "portal.operations."))
    if not (is_plumbing or admin.site.is_registered(model)):
        admin.site.register(model, ReadOnlyAdmin)
