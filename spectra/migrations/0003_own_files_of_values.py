from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("spectra", "0002_reported_values"),
    ]

    operations = [
        migrations.AddField(
            model_name="reportedvalue",
            name="file_is_own",
            field=models.BooleanField(
                default=False,
                help_text="The lab sent it. A coordinator's file may hold other labs' values.",
            ),
        ),
    ]
