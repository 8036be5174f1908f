from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("labs", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="campaign",
            name="consensus",
            field=models.CharField(
                choices=[
                    ("robust", "Robust random-effects value"),
                    ("majority", "Paule-Mandel over the consistent majority"),
                    ("algorithm-a", "Algorithm A"),
                    ("paule-mandel", "Paule-Mandel"),
                    ("dersimonian-laird", "DerSimonian-Laird"),
                    ("weighted-mean", "Weighted mean"),
                    ("median", "Median"),
                ],
                default="robust",
                max_length=20,
            ),
        ),
    ]
