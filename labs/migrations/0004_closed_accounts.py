from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("labs", "0003_wavelengths_and_pilots"),
    ]

    operations = [
        migrations.AddField(
            model_name="user",
            name="closed_at",
            field=models.DateTimeField(
                blank=True, editable=False, help_text="The person has left, for good.", null=True
            ),
        ),
    ]
