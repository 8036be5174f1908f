import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("comparisons", "0001_initial"),
        ("labs", "0002_robust_consensus"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="cell",
            name="warnings",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="cell",
            name="z_centre",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="score",
            name="en_centre",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="score",
            name="en_uncertainty",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="score",
            name="outranked",
            field=models.BooleanField(default=False),
        ),
        migrations.CreateModel(
            name="Admission",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                ("key", models.CharField(max_length=60)),
                ("lifted_at", models.DateTimeField(null=True)),
                ("reason", models.TextField(help_text="Shown to all who see the comparison.")),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.entry",
                    ),
                ),
                (
                    "lifted_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.sample",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="score",
            name="admission",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="comparisons.admission",
            ),
        ),
        migrations.AddConstraint(
            model_name="admission",
            constraint=models.UniqueConstraint(
                condition=models.Q(("lifted_at", None)),
                fields=("entry", "sample", "key"),
                name="admitted_once",
            ),
        ),
    ]
