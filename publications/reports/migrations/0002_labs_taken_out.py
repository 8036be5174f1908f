from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("reports", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="setup",
            name="labs_taken_out",
            field=models.PositiveSmallIntegerField(default=0, help_text="With their data."),
        ),
    ]
