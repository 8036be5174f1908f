import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("labs", "0003_wavelengths_and_pilots"),
        ("spectra", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ReportedValue",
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
                ("line", models.PositiveIntegerField(help_text="Of the file.", null=True)),
                (
                    "quantity",
                    models.CharField(
                        choices=[
                            ("hemispherical", "Hemispherical"),
                            ("sun_conic", "Sun-conic"),
                            ("specular", "Specular"),
                        ],
                        max_length=15,
                    ),
                ),
                ("incidence_deg", models.FloatField()),
                ("acceptance_mrad", models.FloatField(null=True)),
                ("wavelength_nm", models.FloatField(null=True)),
                (
                    "band",
                    models.CharField(
                        blank=True,
                        choices=[("uv", "UV"), ("uva", "UVA"), ("uvb", "UVB")],
                        max_length=3,
                    ),
                ),
                ("replicate", models.PositiveSmallIntegerField()),
                ("value", models.FloatField()),
                ("uncertainty", models.FloatField(help_text="Expanded, as a fraction.", null=True)),
                ("coverage_factor", models.FloatField(null=True)),
                ("replaced_at", models.DateTimeField(null=True)),
                ("withdrawn_at", models.DateTimeField(null=True)),
                ("withdrawal_reason", models.TextField(blank=True)),
                ("after_unblinding", models.BooleanField(default=False)),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reported_values",
                        to="labs.entry",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="spectra.storedfile",
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reported_values",
                        to="labs.sample",
                    ),
                ),
                (
                    "specimen",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.specimen",
                    ),
                ),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "withdrawn_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["entry", "sample"], name="reported_of_sample")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("quantity", "hemispherical"), ("acceptance_mrad", None)),
                            models.Q(
                                models.Q(("quantity", "hemispherical"), _negated=True),
                                ("acceptance_mrad__isnull", False),
                            ),
                            _connector="OR",
                        ),
                        name="reported_acceptance",
                        violation_error_message="Sun-conic and specular need an acceptance angle; hemispherical has none.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("wavelength_nm", None), ("band", ""), _connector="OR"),
                        name="reported_wavelength_or_band",
                        violation_error_message="Name a wavelength or a band, not both.",
                    ),
                ],
            },
        ),
    ]
