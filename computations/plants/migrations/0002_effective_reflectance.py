from django.db import migrations, models

HELP = "Whether labs are compared on effective reflectance too. Not in a field of release 0.1.0."


class Migration(migrations.Migration):
    dependencies = [("plants", "0001_initial")]

    operations = [
        # The stored fields take the first default, and so gain no cell.
        migrations.AddField(
            model_name="referencefield",
            name="compares_effective",
            field=models.BooleanField(default=False, help_text=HELP),
        ),
        migrations.AlterField(
            model_name="referencefield",
            name="compares_effective",
            field=models.BooleanField(default=True, help_text=HELP),
        ),
        migrations.AddField(
            model_name="referencefield",
            name="acceptance_weight",
            field=models.JSONField(
                help_text="An `AcceptanceWeight`. Empty until a job has run.", null=True
            ),
        ),
    ]
