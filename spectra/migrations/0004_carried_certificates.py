import django.db.models.deletion
import django.db.models.functions.text
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("labs", "0003_wavelengths_and_pilots"),
        ("spectra", "0003_own_files_of_values"),
    ]

    operations = [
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
                    ("aluminium", "Anodised or enhanced aluminium sheet"),
                    ("other", "Front-surface, dielectric or other"),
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
    ]
