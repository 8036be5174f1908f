import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("labs", "0003_wavelengths_and_pilots"),
        ("spectra", "0005_mirror_kinds"),
    ]

    operations = [
        migrations.AddField(
            model_name="doubt",
            name="cause",
            field=models.CharField(default="other", max_length=30),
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
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="labs.entry",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("record_id", "cause"), name="seen_once")
                ],
            },
        ),
    ]
