import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("comparisons", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Setup",
            fields=[
                (
                    "publication",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="setup",
                        serialize=False,
                        to="comparisons.publication",
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                ("coordinators", models.JSONField(help_text="Their names.")),
                ("conditions", models.JSONField()),
                ("samples", models.JSONField(help_text="By id.")),
                (
                    "entries",
                    models.JSONField(
                        help_text="By code. With instruments, even under coded names."
                    ),
                ),
                (
                    "reference_fields",
                    models.JSONField(default=dict, help_text="Their descriptions, by name."),
                ),
                ("spectrum_ids", models.JSONField(help_text="Neither replaced nor withdrawn.")),
            ],
        ),
        migrations.CreateModel(
            name="Output",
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
                    "batch",
                    models.CharField(
                        choices=[
                            ("tables", "Tables"),
                            ("report", "Report"),
                            ("archive", "Archive"),
                            ("sheets", "Sheets"),
                        ],
                        max_length=10,
                    ),
                ),
                ("name", models.CharField(max_length=40)),
                (
                    "consent_digest",
                    models.CharField(help_text="Of the consents it was made under.", max_length=64),
                ),
                ("sha256", models.CharField(max_length=64)),
                ("size_bytes", models.PositiveBigIntegerField()),
                ("content", models.BinaryField()),
                (
                    "publication",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="outputs",
                        to="comparisons.publication",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("publication", "name"), name="output_once")
                ],
            },
        ),
    ]
