import uuid

import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import spectra.packing


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("labs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="DraftFile",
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
                ("path", models.CharField(max_length=500)),
                ("sha256", models.CharField(max_length=64)),
                ("content", models.BinaryField()),
                ("size_bytes", models.PositiveIntegerField()),
                (
                    "error",
                    models.TextField(
                        blank=True, help_text="Why it cannot be read. It has no rows then."
                    ),
                ),
                (
                    "touched_at",
                    models.DateTimeField(db_index=True, default=django.utils.timezone.now),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="draft_files",
                        to="labs.entry",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ReferenceMirror",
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
                ("certified_on", models.DateField()),
                ("valid_until", models.DateField(null=True)),
                ("incidence_deg", models.FloatField()),
                (
                    "polarisation",
                    models.CharField(
                        choices=[("unpolarised", "Unpolarised"), ("s", "s"), ("p", "p")],
                        max_length=12,
                    ),
                ),
                ("series", models.CharField(max_length=255)),
                ("wavelength_nm", spectra.packing.PackedArrayField(editable=False)),
                ("value", spectra.packing.PackedArrayField(editable=False)),
                ("retired_at", models.DateTimeField(null=True)),
                (
                    "lab",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reference_mirrors",
                        to="labs.lab",
                    ),
                ),
            ],
            options={
                "ordering": ["name", "-certified_on"],
            },
        ),
        migrations.CreateModel(
            name="DraftRow",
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
                ("number", models.PositiveSmallIntegerField(help_text="Its place in the file.")),
                ("series", models.CharField(max_length=255)),
                (
                    "use",
                    models.CharField(
                        choices=[
                            ("add", "Add"),
                            ("replace", "Replace"),
                            ("replicate", "Replicate"),
                            ("skip", "Skip"),
                            ("zero", "0 % baseline"),
                            ("full", "100 % baseline"),
                        ],
                        default="add",
                        max_length=10,
                    ),
                ),
                ("sample", models.CharField(blank=True, max_length=100)),
                ("specimen", models.CharField(blank=True, max_length=100)),
                (
                    "quantity",
                    models.CharField(
                        blank=True,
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
                (
                    "polarisation",
                    models.CharField(
                        choices=[("unpolarised", "Unpolarised"), ("s", "s"), ("p", "p")],
                        default="unpolarised",
                        max_length=12,
                    ),
                ),
                ("replicate", models.PositiveSmallIntegerField(null=True)),
                ("uncertainty", models.FloatField(null=True)),
                ("coverage_factor", models.FloatField(null=True)),
                ("beam_divergence_mrad", models.FloatField(null=True)),
                ("own_solar_weighted", models.FloatField(null=True)),
                ("value_unit", models.CharField(blank=True, max_length=10)),
                ("axis_unit", models.CharField(blank=True, max_length=10)),
                (
                    "guessed",
                    models.JSONField(
                        default=dict, help_text="By field: where its value was found."
                    ),
                ),
                (
                    "disputes",
                    models.JSONField(default=dict, help_text="By field: how its sources disagree."),
                ),
                ("digest", models.CharField(max_length=64)),
                ("wavelength_nm", spectra.packing.PackedArrayField(editable=False)),
                ("value", spectra.packing.PackedArrayField(editable=False)),
                ("solar_weighted", models.FloatField(null=True)),
                (
                    "faults",
                    models.JSONField(
                        default=dict, help_text="By field: why it cannot be used as it is."
                    ),
                ),
                ("warnings", models.JSONField(default=list)),
                (
                    "full",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="spectra.draftrow",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rows",
                        to="spectra.draftfile",
                    ),
                ),
                (
                    "zero",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="spectra.draftrow",
                    ),
                ),
                (
                    "reference",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="spectra.referencemirror",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Spectrum",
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
                    "fingerprint",
                    models.CharField(help_text="Of the bytes and the fields sent.", max_length=64),
                ),
                ("format", models.CharField(max_length=40)),
                ("series", models.CharField(max_length=255)),
                (
                    "reading",
                    models.JSONField(
                        default=dict, help_text="The uploader's word on the file's units."
                    ),
                ),
                (
                    "header",
                    models.JSONField(default=dict, help_text="What the file says of itself."),
                ),
                ("warnings", models.JSONField(default=list)),
                ("wavelength_nm", spectra.packing.PackedArrayField(editable=False)),
                ("value", spectra.packing.PackedArrayField(editable=False)),
                ("is_discrete", models.BooleanField(help_text="It has only a few wavelengths.")),
                ("digest", models.CharField(help_text="Of the file's own numbers.", max_length=64)),
                (
                    "steps",
                    models.JSONField(
                        default=list, help_text="How it was made absolute, if it was."
                    ),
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
                ("incidence_deg", models.FloatField()),
                ("acceptance_mrad", models.FloatField(null=True)),
                ("beam_divergence_mrad", models.FloatField(null=True)),
                (
                    "polarisation",
                    models.CharField(
                        choices=[("unpolarised", "Unpolarised"), ("s", "s"), ("p", "p")],
                        max_length=12,
                    ),
                ),
                ("replicate", models.PositiveSmallIntegerField()),
                ("uncertainty", models.FloatField(help_text="Expanded, as a fraction.", null=True)),
                ("coverage_factor", models.FloatField(null=True)),
                (
                    "own_solar_weighted",
                    models.FloatField(help_text="By the lab's own arithmetic.", null=True),
                ),
                ("replaced_at", models.DateTimeField(null=True)),
                ("withdrawn_at", models.DateTimeField(null=True)),
                ("withdrawal_reason", models.TextField(blank=True)),
                ("after_unblinding", models.BooleanField(default=False)),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="spectra",
                        to="labs.entry",
                    ),
                ),
                (
                    "replaces",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replacement",
                        to="spectra.spectrum",
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="spectra",
                        to="labs.sample",
                    ),
                ),
                (
                    "specimen",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="spectra",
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
                "verbose_name_plural": "spectra",
                "ordering": ["-created_at", "id"],
            },
        ),
        migrations.CreateModel(
            name="Doubt",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("text", models.TextField()),
                (
                    "spectrum",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="spectra.spectrum",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="StoredFile",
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
                ("name", models.CharField(max_length=255)),
                ("sha256", models.CharField(max_length=64)),
                ("content", models.BinaryField()),
                (
                    "lab",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="labs.lab"
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="spectrum",
            name="file",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="spectra",
                to="spectra.storedfile",
            ),
        ),
        migrations.AddField(
            model_name="referencemirror",
            name="file",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="spectra.storedfile",
            ),
        ),
        migrations.CreateModel(
            name="ChainInput",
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
                    "role",
                    models.CharField(
                        choices=[
                            ("scan", "Relative scan"),
                            ("zero", "0 % baseline"),
                            ("full", "100 % baseline"),
                            ("reference", "Reference mirror"),
                        ],
                        max_length=10,
                    ),
                ),
                ("series", models.CharField(max_length=255)),
                ("wavelength_nm", spectra.packing.PackedArrayField(editable=False)),
                ("value", spectra.packing.PackedArrayField(editable=False)),
                (
                    "mirror",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="spectra.referencemirror",
                    ),
                ),
                (
                    "spectrum",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="inputs",
                        to="spectra.spectrum",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="spectra.storedfile",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="storedfile",
            index=models.Index(fields=["lab", "sha256"], name="files_by_hash"),
        ),
        migrations.AddIndex(
            model_name="spectrum",
            index=models.Index(fields=["entry", "sample"], name="spectra_of_sample"),
        ),
        migrations.AddIndex(
            model_name="spectrum",
            index=models.Index(fields=["entry", "-created_at", "id"], name="spectra_newest_first"),
        ),
        migrations.AddIndex(
            model_name="spectrum",
            index=models.Index(fields=["digest", "entry"], name="spectra_with_same_numbers"),
        ),
        migrations.AddConstraint(
            model_name="spectrum",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("quantity", "hemispherical"), ("acceptance_mrad", None)),
                    models.Q(
                        models.Q(("quantity", "hemispherical"), _negated=True),
                        ("acceptance_mrad__isnull", False),
                    ),
                    _connector="OR",
                ),
                name="spectrum_acceptance",
                violation_error_message="Sun-conic and specular need an acceptance angle; hemispherical has none.",
            ),
        ),
        migrations.AddConstraint(
            model_name="spectrum",
            constraint=models.UniqueConstraint(
                condition=models.Q(("withdrawn_at", None)),
                fields=("entry", "fingerprint"),
                name="same_upload_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="referencemirror",
            constraint=models.UniqueConstraint(
                models.F("lab"),
                django.db.models.functions.text.Lower("name"),
                condition=models.Q(("retired_at", None)),
                name="one_mirror_a_name",
            ),
        ),
        migrations.AddConstraint(
            model_name="chaininput",
            constraint=models.UniqueConstraint(fields=("spectrum", "role"), name="role_once"),
        ),
    ]
