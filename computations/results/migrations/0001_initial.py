import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import spectra.packing


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("labs", "0001_initial"),
        ("spectra", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Fit",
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
                    "position",
                    models.PositiveIntegerField(
                        default=0, help_text="TIS_E at each setting is first."
                    ),
                ),
                ("method_digest", models.CharField(blank=True, max_length=64)),
                (
                    "model",
                    models.CharField(
                        choices=[
                            ("", "Measured values only"),
                            ("tis_e", "TIS_E model"),
                            ("tis_f", "TIS_F model"),
                            ("coupled", "Coupled model"),
                        ],
                        max_length=10,
                    ),
                ),
                ("joint", models.BooleanField()),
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
                ("incidence_deg", models.FloatField(null=True)),
                ("acceptance_mrad", models.FloatField(null=True)),
                ("measurement_keys", models.JSONField(default=list)),
                ("hemispherical_keys", models.JSONField(default=list)),
                (
                    "verdict",
                    models.CharField(
                        choices=[
                            ("good", "Good fit"),
                            ("poor", "Poor fit"),
                            ("undetermined", "Not determined"),
                        ],
                        max_length=12,
                    ),
                ),
                ("warnings", models.JSONField(default=list)),
                ("sigma_nm", models.FloatField(null=True)),
                ("sigma_uncertainty_nm", models.FloatField(null=True)),
                ("sigma_upper_limit_nm", models.FloatField(null=True)),
                ("exponent", models.FloatField(null=True)),
                ("exponent_uncertainty", models.FloatField(null=True)),
                ("epsilon", models.FloatField(null=True)),
                ("epsilon_uncertainty", models.FloatField(null=True)),
                ("rms", models.FloatField(null=True)),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="Overview",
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
                ("acceptance_mrad", models.FloatField()),
                ("points", models.JSONField()),
                ("curves", models.JSONField()),
                ("ranking", models.JSONField()),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="WeightedValue",
            fields=[
                (
                    "spectrum",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="weighted",
                        serialize=False,
                        to="spectra.spectrum",
                    ),
                ),
                ("method_digest", models.CharField(max_length=64)),
                ("value", models.FloatField(help_text="By the campaign's rule.", null=True)),
                ("by_rule", models.JSONField(default=dict)),
                ("coverage", models.FloatField(null=True)),
                ("partial", models.BooleanField(default=False)),
                ("warnings", models.JSONField(default=list)),
            ],
        ),
        migrations.CreateModel(
            name="FitCurve",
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
                ("incidence_deg", models.FloatField()),
                ("acceptance_mrad", models.FloatField(null=True)),
                ("wavelength_nm", spectra.packing.PackedArrayField(editable=False)),
                ("measured", spectra.packing.PackedArrayField(editable=False)),
                ("modelled", spectra.packing.PackedArrayField(editable=False)),
                ("hemispherical", spectra.packing.PackedArrayField(editable=False)),
                ("weighted_measured", models.FloatField()),
                ("weighted_modelled", models.FloatField()),
                (
                    "fit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="curves",
                        to="computations.fit",
                    ),
                ),
            ],
            options={
                "ordering": ["fit__position", "incidence_deg", "acceptance_mrad"],
            },
        ),
        migrations.AddField(
            model_name="fit",
            name="overview",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="fits",
                to="computations.overview",
            ),
        ),
        migrations.CreateModel(
            name="Reduction",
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
                ("is_current", models.BooleanField(default=True)),
                ("input_digest", models.CharField(max_length=64)),
                ("method_version", models.PositiveSmallIntegerField()),
                (
                    "missing",
                    models.JSONField(default=dict, help_text="By condition: why it has no result."),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="reductions",
                        to="labs.entry",
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="reductions",
                        to="labs.sample",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="overview",
            name="reduction",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="overview",
                to="computations.reduction",
            ),
        ),
        migrations.AddField(
            model_name="fit",
            name="reduction",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="fits",
                to="computations.reduction",
            ),
        ),
        migrations.CreateModel(
            name="Result",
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
                    "key",
                    models.CharField(
                        help_text="For a condition of the plan, its id.", max_length=60
                    ),
                ),
                ("label", models.CharField(max_length=200)),
                ("quantity", models.CharField(max_length=15)),
                ("incidence_deg", models.FloatField(help_text="As planned.", null=True)),
                ("acceptance_mrad", models.FloatField(help_text="As planned.", null=True)),
                ("value", models.FloatField()),
                ("standard_uncertainty", models.FloatField(null=True)),
                (
                    "origin",
                    models.CharField(
                        choices=[("measured", "Measured"), ("modelled", "Modelled")], max_length=10
                    ),
                ),
                (
                    "model_uncertainty",
                    models.FloatField(help_text="The model's part of the total.", null=True),
                ),
                ("partial", models.BooleanField(default=False)),
                (
                    "poor_fit",
                    models.BooleanField(default=False, help_text="Modelled by a fit that is poor."),
                ),
                (
                    "extrapolated",
                    models.BooleanField(
                        default=False, help_text="Modelled beyond the angles given."
                    ),
                ),
                ("replicates", models.JSONField(default=list)),
                ("spectrum_ids", models.JSONField(default=list)),
                ("warnings", models.JSONField(default=list)),
                ("wavelength_nm", spectra.packing.PackedArrayField(editable=False, null=True)),
                ("reflectance", spectra.packing.PackedArrayField(editable=False, null=True)),
                (
                    "reduction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="results",
                        to="computations.reduction",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="reduction",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_current", True)),
                fields=("entry", "sample"),
                name="one_current_reduction",
            ),
        ),
        migrations.AddConstraint(
            model_name="fit",
            constraint=models.CheckConstraint(
                condition=models.Q(("reduction", None), ("overview", None), _connector="XOR"),
                name="fit_has_one_owner",
            ),
        ),
        migrations.AddConstraint(
            model_name="result",
            constraint=models.UniqueConstraint(fields=("reduction", "key"), name="result_once"),
        ),
    ]
