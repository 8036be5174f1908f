from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("computations", "0004_wavelengths_and_specimens"),
    ]

    operations = [
        migrations.AddField(
            model_name="reduction",
            name="specularity",
            field=models.JSONField(
                help_text="A `Specularity`, if the data allow the test. Private, as `cones` are.",
                null=True,
            ),
        ),
        migrations.AddField(
            model_name="result",
            name="stack_uncertainty",
            field=models.FloatField(
                help_text="What a carried certificate adds in this light, beyond the spectra's.",
                null=True,
            ),
        ),
    ]
