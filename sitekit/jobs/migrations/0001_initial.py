import uuid

import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("kind", models.CharField(max_length=40)),
                (
                    "subject",
                    models.CharField(help_text="What the job works on, as a key.", max_length=200),
                ),
                (
                    "group",
                    models.UUIDField(
                        help_text="What the job belongs to, such as a campaign.", null=True
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Pending"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                        ],
                        default="pending",
                        max_length=10,
                    ),
                ),
                (
                    "outdated",
                    models.BooleanField(
                        default=False, help_text="The input changed during this run."
                    ),
                ),
                (
                    "claim",
                    models.UUIDField(
                        help_text="Only the run holding this may store a result.", null=True
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                ("requested_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "due_at",
                    models.DateTimeField(
                        help_text="When the sweeper steps in, if it is unfinished."
                    ),
                ),
                ("finished_at", models.DateTimeField(null=True)),
            ],
            options={
                "indexes": [
                    models.Index(fields=["status", "due_at"], name="jobs_due"),
                    models.Index(fields=["group", "status"], name="jobs_of_group"),
                ],
                "constraints": [
                    models.UniqueConstraint(fields=("kind", "subject"), name="one_job_a_subject")
                ],
            },
        ),
    ]
