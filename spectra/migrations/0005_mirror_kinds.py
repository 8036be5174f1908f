from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("spectra", "0004_carried_certificates"),
    ]

    operations = [
        migrations.AlterField(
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
    ]
