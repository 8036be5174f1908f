from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("spectra", "0006_causes_and_seen_marks"),
    ]

    operations = [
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
        migrations.AlterField(
            model_name="draftrow",
            name="warnings",
            field=models.JSONField(default=list, help_text="Pairs of a cause and a text."),
        ),
    ]
