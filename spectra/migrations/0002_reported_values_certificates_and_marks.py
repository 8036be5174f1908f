import uuid

import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("labs", "0004_closed_accounts"),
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
                    "file_is_own",
                    models.BooleanField(
                        default=False,
                        help_text="The lab sent it. A coordinator's file may hold other labs' values.",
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
            ],
        ),
        migrations.CreateModel(
            name="SeenMark",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "record_id",
                    models.UUIDField(help_text="Of one of the entry's spectra or reported values."),
                ),
                ("cause", models.CharField(max_length=30)),
            ],
        ),
        migrations.RemoveConstraint(
            model_name="referencemirror",
            name="one_mirror_a_name",
        ),
        migrations.AddField(
            model_name="chaininput",
            name="is_carried",
            field=models.BooleanField(
                default=False,
                help_text="A certificate, carried to the scan's angle and polarisation.",
            ),
        ),
        migrations.AddField(
            model_name="doubt",
            name="cause",
            field=models.CharField(default="other", max_length=30),
        ),
        migrations.AddField(
            model_name="draftfile",
            name="by_coordinator",
            field=models.BooleanField(default=False, help_text="Dropped on the lab's behalf."),
        ),
        migrations.AddField(
            model_name="draftfile",
            name="is_manifest",
            field=models.BooleanField(default=False, help_text="A list that describes the others."),
        ),
        migrations.AddField(
            model_name="referencemirror",
            name="confined_to",
            field=models.ForeignKey(
                help_text="The only campaign that it serves in, if a coordinator registered it.",
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="labs.campaign",
            ),
        ),
        migrations.AddField(
            model_name="referencemirror",
            name="coverage_factor",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="referencemirror",
            name="kind",
            field=models.CharField(
                blank=True,
                choices=[
                    ("silvered-glass", "Silver behind glass (second surface)"),
                    ("silvered-polymer", "Silver behind a polymer film"),
                    ("aluminium", "Aluminium: bare, coated or behind glass"),
                    ("other", "Other: front-surface silver, gold, dielectric"),
                ],
                max_length=20,
            ),
        ),
        migrations.AddField(
            model_name="referencemirror",
            name="registered_in",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="labs.campaign",
            ),
        ),
        migrations.AddField(
            model_name="referencemirror",
            name="uncertainty",
            field=models.FloatField(help_text="Expanded, as a fraction.", null=True),
        ),
        migrations.AddField(
            model_name="referencemirror",
            name="uncertainty_is_included",
            field=models.BooleanField(
                default=False,
                help_text="The uncertainty that the lab states for its scans holds it.",
            ),
        ),
        migrations.AddField(
            model_name="spectrum",
            name="certificate_is_included",
            field=models.BooleanField(
                default=False, help_text="`uncertainty` holds the certificate's already."
            ),
        ),
        migrations.AddField(
            model_name="spectrum",
            name="certificate_uncertainty",
            field=models.FloatField(
                default=0, help_text="Standard, from the reference mirror's certificate."
            ),
        ),
        migrations.AddField(
            model_name="spectrum",
            name="stack_uncertainty",
            field=models.FloatField(
                default=0, help_text="Standard, from carrying the certificate to the scan's angle."
            ),
        ),
        migrations.AlterField(
            model_name="draftrow",
            name="warnings",
            field=models.JSONField(default=list, help_text="Pairs of a cause and a text."),
        ),
        migrations.AddConstraint(
            model_name="referencemirror",
            constraint=models.UniqueConstraint(
                models.F("lab"),
                django.db.models.functions.text.Lower("name"),
                condition=models.Q(("confined_to", None), ("retired_at", None)),
                name="one_mirror_a_name",
            ),
        ),
        migrations.AddConstraint(
            model_name="referencemirror",
            constraint=models.UniqueConstraint(
                models.F("lab"),
                models.F("confined_to"),
                django.db.models.functions.text.Lower("name"),
                condition=models.Q(("retired_at", None)),
                name="one_confined_mirror_a_name",
            ),
        ),
        migrations.AddField(
            model_name="reportedvalue",
            name="entry",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="reported_values",
                to="labs.entry",
            ),
        ),
        migrations.AddField(
            model_name="reportedvalue",
            name="file",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="spectra.storedfile",
            ),
        ),
        migrations.AddField(
            model_name="reportedvalue",
            name="sample",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="reported_values",
                to="labs.sample",
            ),
        ),
        migrations.AddField(
            model_name="reportedvalue",
            name="specimen",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="labs.specimen",
            ),
        ),
        migrations.AddField(
            model_name="reportedvalue",
            name="uploaded_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="reportedvalue",
            name="withdrawn_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="seenmark",
            name="entry",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="labs.entry"
            ),
        ),
        migrations.AddIndex(
            model_name="reportedvalue",
            index=models.Index(fields=["entry", "sample"], name="reported_of_sample"),
        ),
        migrations.AddConstraint(
            model_name="reportedvalue",
            constraint=models.CheckConstraint(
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
        ),
        migrations.AddConstraint(
            model_name="reportedvalue",
            constraint=models.CheckConstraint(
                condition=models.Q(("wavelength_nm", None), ("band", ""), _connector="OR"),
                name="reported_wavelength_or_band",
                violation_error_message="Name a wavelength or a band, not both.",
            ),
        ),
        migrations.AddConstraint(
            model_name="seenmark",
            constraint=models.UniqueConstraint(fields=("record_id", "cause"), name="seen_once"),
        ),
    ]
