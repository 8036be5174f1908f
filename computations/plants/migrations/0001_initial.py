import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("labs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="FieldFile",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("layout", "Heliostat layout"), ("weather", "Weather file")],
                        max_length=10,
                    ),
                ),
                ("name", models.CharField(max_length=150)),
                ("summary", models.CharField(help_text="What was read from it.", max_length=200)),
                ("warnings", models.JSONField(default=list)),
                (
                    "shared_by_link",
                    models.BooleanField(
                        default=False,
                        help_text="Anyone who has its id, as in a result's link, may use it.",
                    ),
                ),
                (
                    "expires_at",
                    models.DateTimeField(help_text="For an upload without an account.", null=True),
                ),
                ("sha256", models.CharField(max_length=64)),
                ("size_bytes", models.PositiveIntegerField()),
                ("content", models.BinaryField()),
                (
                    "owner",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="field_files",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="CachedDistribution",
            fields=[
                (
                    "key",
                    models.CharField(
                        help_text="The digest of `field`.",
                        max_length=64,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("field", models.JSONField(help_text="The site, collector and weighting.")),
                ("used_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("size_bytes", models.PositiveIntegerField(default=0)),
                ("packed", models.BinaryField(help_text="Empty until its job has run.", null=True)),
                (
                    "files",
                    models.ManyToManyField(related_name="distributions", to="plants.fieldfile"),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SavedSite",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                ("name", models.CharField(max_length=100)),
                ("latitude", models.FloatField(help_text="In degrees; south is negative.")),
                ("longitude", models.FloatField(help_text="In degrees; west is negative.")),
                ("altitude", models.FloatField(default=0.0, help_text="In metres.")),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sites",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["name", "created_at"],
            },
        ),
        migrations.CreateModel(
            name="ReferenceField",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                ("name", models.CharField(max_length=100)),
                ("field", models.JSONField(help_text="The site, collector and weighting.")),
                (
                    "description",
                    models.TextField(blank=True, help_text="Empty until its job has run."),
                ),
                ("packed", models.BinaryField(help_text="Empty until its job has run.", null=True)),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="reference_fields",
                        to="labs.campaign",
                    ),
                ),
                (
                    "files",
                    models.ManyToManyField(related_name="reference_fields", to="plants.fieldfile"),
                ),
            ],
            options={
                "ordering": ["name"],
                "constraints": [
                    models.UniqueConstraint(fields=("campaign", "name"), name="one_field_a_name")
                ],
            },
        ),
    ]
