from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("computations", "0003_reduction_cones"),
    ]

    operations = [
        migrations.AddField(
            model_name="result",
            name="at_wavelength_nm",
            field=models.FloatField(help_text="Null if the value is weighted.", null=True),
        ),
        migrations.AddField(
            model_name="result",
            name="band",
            field=models.CharField(
                blank=True, choices=[("uv", "UV"), ("uva", "UVA"), ("uvb", "UVB")], max_length=3
            ),
        ),
        migrations.AddField(
            model_name="result",
            name="specimens",
            field=models.JSONField(
                default=dict, help_text="The replicates by specimen id, if specimens were named."
            ),
        ),
        migrations.AlterField(
            model_name="result",
            name="origin",
            field=models.CharField(
                choices=[
                    ("measured", "Measured"),
                    ("modelled", "Modelled"),
                    ("reported", "Reported"),
                ],
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="result",
            name="spectrum_ids",
            field=models.JSONField(default=list, help_text="Or those of the reported values."),
        ),
    ]
