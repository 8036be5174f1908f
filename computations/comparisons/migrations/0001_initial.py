import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import spectra.packing


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("computations", "0001_initial"),
        ("labs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Cell",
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
                ("position", models.PositiveIntegerField()),
                ("sigma_pt", models.FloatField(null=True)),
                (
                    "drift",
                    models.JSONField(
                        help_text="A `Drift`, if the pilot repeated this cell.", null=True
                    ),
                ),
                (
                    "extra_uncertainty",
                    models.FloatField(default=0, help_text="Standard, from the sample's drift."),
                ),
                ("consensus", models.CharField(max_length=20)),
                ("outcome", models.CharField(max_length=30)),
                ("outcome_text", models.TextField()),
                ("indicative", models.BooleanField()),
                ("counting_labs", models.PositiveSmallIntegerField()),
                ("assigned_value", models.FloatField(null=True)),
                ("standard_uncertainty", models.FloatField(null=True)),
                ("interval", models.JSONField(null=True)),
                ("spread", models.FloatField(null=True)),
                ("all_lab_value", models.FloatField(null=True)),
                ("standard_deviation", models.FloatField(null=True)),
                ("chi_squared", models.JSONField(null=True)),
                ("algorithm_a", models.JSONField(null=True)),
                (
                    "precision",
                    models.JSONField(
                        default=dict, help_text="A `Precision`; labs are entry codes."
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.sample",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="ConsensusSpectrum",
            fields=[
                (
                    "cell",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="comparisons.cell",
                    ),
                ),
                ("wavelength_nm", spectra.packing.PackedArrayField(editable=False)),
                ("reflectance", spectra.packing.PackedArrayField(editable=False)),
            ],
        ),
        migrations.CreateModel(
            name="Evaluation",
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
                (
                    "method",
                    models.JSONField(
                        help_text="The campaign's method then, with the method's version."
                    ),
                ),
                ("input_digest", models.CharField(default="", max_length=64)),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="evaluations",
                        to="labs.campaign",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="cell",
            name="evaluation",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="cells",
                to="comparisons.evaluation",
            ),
        ),
        migrations.CreateModel(
            name="Exclusion",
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
                ("key", models.CharField(max_length=60)),
                ("lifted_at", models.DateTimeField(null=True)),
                ("reason", models.TextField(help_text="Shown to all who see the comparison.")),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.entry",
                    ),
                ),
                (
                    "lifted_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.sample",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Finding",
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
                ("position", models.PositiveIntegerField()),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("systematic_offset", "Offset across samples"),
                            ("sample_specific", "Off on one sample"),
                            ("angular_trend", "Trend with incidence angle"),
                            ("spectral_band", "Off in one spectral band"),
                            ("wavelength_shift", "Wavelength shift"),
                            ("detector_step", "Step in the spectrum"),
                            ("uncertainty_too_small", "Stated uncertainty too small"),
                        ],
                        max_length=30,
                    ),
                ),
                ("text", models.TextField()),
                ("size", models.FloatField()),
                ("p_value", models.FloatField()),
                (
                    "cell",
                    models.ForeignKey(
                        help_text="Where it is best seen.",
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="findings",
                        to="comparisons.cell",
                    ),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.entry",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="Message",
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
                ("key", models.CharField(max_length=60)),
                ("label", models.CharField(help_text="Of the condition.", max_length=200)),
                ("from_coordinator", models.BooleanField()),
                ("text", models.TextField()),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.entry",
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.sample",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.CreateModel(
            name="Publication",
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
                ("version", models.PositiveSmallIntegerField()),
                ("reason", models.TextField(blank=True, help_text="What this version corrects.")),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="publications",
                        to="labs.campaign",
                    ),
                ),
                (
                    "evaluation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="publications",
                        to="comparisons.evaluation",
                    ),
                ),
                (
                    "published_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-version"],
            },
        ),
        migrations.CreateModel(
            name="ReferenceValue",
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
                ("key", models.CharField(max_length=60)),
                ("lifted_at", models.DateTimeField(null=True)),
                ("value", models.FloatField()),
                ("standard_uncertainty", models.FloatField()),
                ("source", models.TextField()),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "lifted_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.sample",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="cell",
            name="reference",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="comparisons.referencevalue",
            ),
        ),
        migrations.CreateModel(
            name="Score",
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
                    "revised",
                    models.BooleanField(
                        default=False, help_text="After the lab saw the others' values."
                    ),
                ),
                ("counts", models.BooleanField()),
                ("in_consensus", models.BooleanField()),
                ("deviation", models.FloatField(null=True)),
                ("deviation_uncertainty", models.FloatField(null=True)),
                ("en", models.FloatField(null=True)),
                ("z", models.FloatField(null=True)),
                ("z_prime", models.FloatField(null=True)),
                ("zeta", models.FloatField(null=True)),
                ("signal", models.CharField(max_length=10)),
                (
                    "bands",
                    models.JSONField(
                        help_text="The deviation's parts, by spectral band.", null=True
                    ),
                ),
                (
                    "cell",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="scores",
                        to="comparisons.cell",
                    ),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.entry",
                    ),
                ),
                (
                    "exclusion",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="comparisons.exclusion",
                    ),
                ),
                (
                    "result",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="scores",
                        to="computations.result",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="BlindState",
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
                ("spectrum_ids", models.JSONField(help_text="By the result's key.")),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="labs.entry",
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="labs.sample",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("entry", "sample"), name="blind_state_once")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="evaluation",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_current", True)),
                fields=("campaign",),
                name="one_current_evaluation",
            ),
        ),
        migrations.AddConstraint(
            model_name="exclusion",
            constraint=models.UniqueConstraint(
                condition=models.Q(("lifted_at", None)),
                fields=("entry", "sample", "key"),
                name="excluded_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="publication",
            constraint=models.UniqueConstraint(fields=("campaign", "version"), name="version_once"),
        ),
        migrations.AddConstraint(
            model_name="referencevalue",
            constraint=models.UniqueConstraint(
                condition=models.Q(("lifted_at", None)),
                fields=("sample", "key"),
                name="one_reference_a_cell",
            ),
        ),
    ]
