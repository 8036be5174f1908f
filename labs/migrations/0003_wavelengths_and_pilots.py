import django.db.models.functions.comparison
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("labs", "0002_robust_consensus"),
    ]

    operations = [
        migrations.AlterModelOptions(
            name="condition",
            options={
                "ordering": [
                    "band",
                    models.OrderBy(models.F("wavelength_nm"), nulls_first=True),
                    "quantity",
                    "incidence_deg",
                    "acceptance_mrad",
                ]
            },
        ),
        migrations.RemoveConstraint(
            model_name="condition",
            name="condition_once",
        ),
        migrations.AddField(
            model_name="condition",
            name="band",
            field=models.CharField(
                blank=True, choices=[("uv", "UV"), ("uva", "UVA"), ("uvb", "UVB")], max_length=3
            ),
        ),
        migrations.AddField(
            model_name="condition",
            name="wavelength_nm",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="entry",
            name="tests_homogeneity",
            field=models.BooleanField(
                default=False,
                help_text="Its measurements of several specimens test the samples' homogeneity. Unless it is the entry that counts, it is not scored.",
            ),
        ),
        migrations.AddField(
            model_name="participation",
            name="taken_out_at",
            field=models.DateTimeField(
                blank=True, help_text="Its data stay on record, and count nowhere.", null=True
            ),
        ),
        migrations.AlterField(
            model_name="campaign",
            name="rule",
            field=models.CharField(
                choices=[
                    ("native", "Trapezoid rule on the table's own wavelengths"),
                    ("5nm", "Plain sums at every 5 nm"),
                ],
                default="5nm",
                max_length=10,
            ),
        ),
        migrations.AddConstraint(
            model_name="condition",
            constraint=models.CheckConstraint(
                condition=models.Q(("wavelength_nm", None), ("band", ""), _connector="OR"),
                name="condition_wavelength_or_band",
                violation_error_message="Name a wavelength or a band, not both.",
            ),
        ),
        migrations.AddConstraint(
            model_name="condition",
            constraint=models.UniqueConstraint(
                models.F("campaign"),
                models.F("quantity"),
                models.F("incidence_deg"),
                django.db.models.functions.comparison.Coalesce("acceptance_mrad", 0.0),
                django.db.models.functions.comparison.Coalesce("wavelength_nm", 0.0),
                models.F("band"),
                name="condition_once",
                violation_error_message="The plan has this condition already.",
            ),
        ),
    ]
