import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("comparisons", "0005_wavelength_cells"),
        ("labs", "0003_wavelengths_and_pilots"),
    ]

    operations = [
        migrations.AddField(
            model_name="cell",
            name="specimen_uncertainty",
            field=models.FloatField(default=0, help_text="The specimens' part of it, s_s."),
        ),
        migrations.AddField(
            model_name="score",
            name="completion",
            field=models.JSONField(
                help_text="A `Completion`, if the result's partial spectrum was completed.",
                null=True,
            ),
        ),
        migrations.AlterField(
            model_name="cell",
            name="extra_uncertainty",
            field=models.FloatField(
                default=0,
                help_text="Standard, from the sample's drift and its specimens' differences.",
            ),
        ),
        migrations.CreateModel(
            name="HomogeneityTest",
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
                (
                    "at_wavelength_nm",
                    models.FloatField(help_text="Null if the value is weighted.", null=True),
                ),
                (
                    "band",
                    models.CharField(
                        blank=True,
                        choices=[("uv", "UV"), ("uva", "UVA"), ("uvb", "UVB")],
                        max_length=3,
                    ),
                ),
                ("position", models.PositiveIntegerField()),
                (
                    "figures",
                    models.JSONField(help_text="A `Homogeneity`, with the specimens' labels."),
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
                    "evaluation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="homogeneity_tests",
                        to="comparisons.evaluation",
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
    ]
