from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("comparisons", "0004_assigned_surface"),
    ]

    operations = [
        migrations.AddField(
            model_name="cell",
            name="at_wavelength_nm",
            field=models.FloatField(help_text="Null if the value is weighted.", null=True),
        ),
        migrations.AddField(
            model_name="cell",
            name="band",
            field=models.CharField(
                blank=True, choices=[("uv", "UV"), ("uva", "UVA"), ("uvb", "UVB")], max_length=3
            ),
        ),
    ]
