import uuid

import django.db.models.deletion
import django.db.models.functions.comparison
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Lab",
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
                ("name", models.CharField(max_length=150)),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Mail",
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
                ("recipient", models.EmailField(max_length=254)),
                ("subject", models.CharField(max_length=200)),
                ("body", models.TextField(blank=True)),
                (
                    "holds_secret",
                    models.BooleanField(default=False, help_text="Its body is blanked once sent."),
                ),
                ("sent_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "verbose_name_plural": "mail",
            },
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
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
                (
                    "email",
                    models.EmailField(max_length=254, unique=True, verbose_name="e-mail address"),
                ),
                ("name", models.CharField(blank=True, max_length=150)),
                (
                    "is_coordinator",
                    models.BooleanField(default=False, help_text="May set up campaigns."),
                ),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False, help_text="May use the admin site.", verbose_name="operator"
                    ),
                ),
                ("is_active", models.BooleanField(default=True)),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ApiToken",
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
                ("name", models.CharField(max_length=100)),
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                ("read_only", models.BooleanField(default=False)),
                ("expires_at", models.DateTimeField(blank=True, null=True)),
                ("revoked_at", models.DateTimeField(blank=True, null=True)),
                ("last_used_on", models.DateField(blank=True, null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Campaign",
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
                ("slug", models.SlugField(unique=True)),
                ("title", models.CharField(max_length=200)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("open", "Open"),
                            ("review", "In review"),
                            ("published", "Published"),
                        ],
                        default="draft",
                        max_length=10,
                    ),
                ),
                ("instructions", models.TextField(blank=True)),
                ("deadline", models.DateTimeField(blank=True, null=True)),
                ("time_zone", models.CharField(default="UTC", max_length=64)),
                (
                    "open_names",
                    models.BooleanField(default=False, help_text="Labs see each other's names."),
                ),
                ("is_simulated", models.BooleanField(default=False)),
                (
                    "irradiance",
                    models.CharField(
                        choices=[
                            ("direct", "ASTM G173 direct"),
                            ("global", "ASTM G173 global"),
                            ("extraterrestrial", "ASTM G173 extraterrestrial"),
                        ],
                        default="direct",
                        max_length=20,
                    ),
                ),
                ("range_start_nm", models.FloatField(default=320.0)),
                ("range_end_nm", models.FloatField(default=2500.0)),
                (
                    "rule",
                    models.CharField(
                        choices=[
                            ("native", "Trapezoid rule on the table's own wavelengths"),
                            ("5nm", "Plain sums at every 5 nm"),
                        ],
                        default="native",
                        max_length=10,
                    ),
                ),
                ("incidence_tolerance_deg", models.FloatField(default=2.5)),
                ("acceptance_tolerance_mrad", models.FloatField(default=1.0)),
                (
                    "consensus",
                    models.CharField(
                        choices=[
                            ("majority", "Paule-Mandel over the consistent majority"),
                            ("algorithm-a", "Algorithm A"),
                            ("paule-mandel", "Paule-Mandel"),
                            ("dersimonian-laird", "DerSimonian-Laird"),
                            ("weighted-mean", "Weighted mean"),
                            ("median", "Median"),
                        ],
                        default="majority",
                        max_length=20,
                    ),
                ),
                ("sigma_pt", models.FloatField(blank=True, help_text="As a fraction.", null=True)),
                (
                    "coordinators",
                    models.ManyToManyField(
                        related_name="coordinated_campaigns", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "former_coordinators",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Those who stepped down after it opened.",
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Condition",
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
                (
                    "quantity",
                    models.CharField(
                        choices=[
                            ("hemispherical", "Hemispherical"),
                            ("sun_conic", "Sun-conic"),
                            ("specular", "Specular"),
                        ],
                        max_length=15,
                    ),
                ),
                ("incidence_deg", models.FloatField()),
                ("acceptance_mrad", models.FloatField(blank=True, null=True)),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="conditions",
                        to="labs.campaign",
                    ),
                ),
            ],
            options={
                "ordering": ["quantity", "incidence_deg", "acceptance_mrad"],
            },
        ),
        migrations.CreateModel(
            name="Instrument",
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
                ("name", models.CharField(max_length=150)),
                ("description", models.TextField(blank=True)),
                ("beam_divergence_mrad", models.FloatField(blank=True, null=True)),
                (
                    "uncertainty",
                    models.FloatField(blank=True, help_text="Expanded, as a fraction.", null=True),
                ),
                ("coverage_factor", models.FloatField(blank=True, null=True)),
                (
                    "lab",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instruments",
                        to="labs.lab",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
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
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                (
                    "role",
                    models.CharField(
                        choices=[
                            (
                                "coordinator",
                                "Coordinates the campaign or, without one, sets up their own",
                            ),
                            ("lab", "Brings a lab into the campaign"),
                            ("member", "Joins the lab"),
                        ],
                        default="coordinator",
                        max_length=12,
                    ),
                ),
                (
                    "email",
                    models.EmailField(
                        blank=True,
                        help_text="Empty for a new site's first coordinator.",
                        max_length=254,
                    ),
                ),
                (
                    "lab_name",
                    models.CharField(
                        blank=True, help_text="If its lab is a new one.", max_length=150
                    ),
                ),
                ("expires_at", models.DateTimeField()),
                ("used_at", models.DateTimeField(blank=True, null=True)),
                (
                    "campaign",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="labs.campaign",
                    ),
                ),
                (
                    "invited_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "lab",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="labs.lab",
                    ),
                ),
                (
                    "mail",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="labs.mail",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.CreateModel(
            name="Material",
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
                ("name", models.CharField(max_length=150)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("silvered-glass", "Silvered glass"),
                            ("coated-glass", "Coated silvered glass"),
                            ("silvered-polymer", "Silvered polymer"),
                            ("aluminium", "Aluminium"),
                            ("collector-cover", "Collector cover"),
                            ("other", "Other"),
                        ],
                        max_length=20,
                    ),
                ),
                ("supplier", models.CharField(blank=True, max_length=150)),
                (
                    "name_is_public",
                    models.BooleanField(default=False, help_text="The supplier has consented."),
                ),
                ("cover_thickness_mm", models.FloatField(blank=True, null=True)),
                (
                    "cover_index",
                    models.FloatField(blank=True, help_text="Refractive index.", null=True),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Membership",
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
                (
                    "lab",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to="labs.lab",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="lab",
            name="members",
            field=models.ManyToManyField(
                related_name="labs", through="labs.Membership", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.CreateModel(
            name="Participation",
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
                (
                    "code",
                    models.CharField(
                        help_text="The lab's pseudonym, drawn at random.", max_length=8
                    ),
                ),
                (
                    "colour",
                    models.PositiveSmallIntegerField(
                        help_text="A place in the palette, drawn at random."
                    ),
                ),
                ("extended_deadline", models.DateTimeField(blank=True, null=True)),
                (
                    "resubmit_until",
                    models.DateTimeField(
                        blank=True, help_text="Leave to revise its data during review.", null=True
                    ),
                ),
                ("warned_of_deadline", models.DateTimeField(blank=True, editable=False, null=True)),
                (
                    "locked_at",
                    models.DateTimeField(blank=True, help_text="Its data is final.", null=True),
                ),
                (
                    "shares_spectra",
                    models.BooleanField(default=False, help_text="Others may see its curves."),
                ),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="participations",
                        to="labs.campaign",
                    ),
                ),
                (
                    "lab",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="participations",
                        to="labs.lab",
                    ),
                ),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Event",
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
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("plain", "Plain"),
                            ("amendment", "A change after opening, which the plan shows"),
                            ("confidential", "For coordinators alone"),
                        ],
                        default="plain",
                        max_length=12,
                    ),
                ),
                ("text", models.TextField()),
                (
                    "actor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="labs.campaign",
                    ),
                ),
                (
                    "participation",
                    models.ForeignKey(
                        help_text="The lab that it is about. Other labs never see such a line.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.participation",
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Entry",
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
                (
                    "code",
                    models.CharField(
                        help_text="The lab's code; later entries add a letter.", max_length=10
                    ),
                ),
                ("label", models.CharField(max_length=100)),
                (
                    "model",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("", "Measured values only"),
                            ("tis_e", "TIS_E model"),
                            ("tis_f", "TIS_F model"),
                            ("coupled", "Coupled model"),
                        ],
                        help_text="How the entry reaches conditions that it has not measured in full.",
                        max_length=10,
                    ),
                ),
                ("counts", models.BooleanField(default=True)),
                (
                    "is_set_aside",
                    models.BooleanField(
                        default=False,
                        help_text="A repeat that the coordinator does not take for a drift.",
                    ),
                ),
                (
                    "repeats",
                    models.ForeignKey(
                        blank=True,
                        help_text="A pilot lab's entry from before the round, which this one measures again after it. Their difference is the samples' drift.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="repetitions",
                        to="labs.entry",
                    ),
                ),
                (
                    "spectra_from",
                    models.ForeignKey(
                        blank=True,
                        help_text="Another entry of the lab, whose spectra this one puts through its own model.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="borrowers",
                        to="labs.entry",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="labs.instrument",
                    ),
                ),
                (
                    "participation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="entries",
                        to="labs.participation",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "entries",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Sample",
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
                ("code", models.SlugField(max_length=40)),
                (
                    "exposure_days",
                    models.FloatField(blank=True, help_text="Of ageing or soiling.", null=True),
                ),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="samples",
                        to="labs.campaign",
                    ),
                ),
                (
                    "material",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="samples",
                        to="labs.material",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at", "code"],
            },
        ),
        migrations.CreateModel(
            name="Specimen",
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
                ("label", models.CharField(max_length=40)),
                (
                    "held_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.lab",
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="specimens",
                        to="labs.sample",
                    ),
                ),
            ],
            options={
                "ordering": ["label"],
            },
        ),
        migrations.CreateModel(
            name="Handover",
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
                (
                    "step",
                    models.CharField(
                        choices=[
                            ("sent-to", "On its way to"),
                            ("arrived-at", "Arrived at"),
                            ("sent-on-by", "Sent on by"),
                        ],
                        max_length=10,
                    ),
                ),
                ("day", models.DateField()),
                ("note", models.CharField(blank=True, max_length=300)),
                (
                    "lab",
                    models.ForeignKey(
                        blank=True,
                        help_text="Or the coordinator.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labs.lab",
                    ),
                ),
                (
                    "specimen",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="handovers",
                        to="labs.specimen",
                    ),
                ),
            ],
            options={
                "ordering": ["-day", "-created_at"],
            },
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("email"), name="one_account_an_address"
            ),
        ),
        migrations.AddConstraint(
            model_name="campaign",
            constraint=models.CheckConstraint(
                condition=models.Q(("range_start_nm__lt", models.F("range_end_nm"))),
                name="range_ascends",
                violation_error_message="The wavelength range must end above its start.",
            ),
        ),
        migrations.AddConstraint(
            model_name="condition",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("quantity", "hemispherical"), ("acceptance_mrad", None)),
                    models.Q(
                        models.Q(("quantity", "hemispherical"), _negated=True),
                        ("acceptance_mrad__isnull", False),
                    ),
                    _connector="OR",
                ),
                name="condition_acceptance",
                violation_error_message="Sun-conic and specular need an acceptance angle; hemispherical has none.",
            ),
        ),
        migrations.AddConstraint(
            model_name="condition",
            constraint=models.UniqueConstraint(
                models.F("campaign"),
                models.F("quantity"),
                models.F("incidence_deg"),
                django.db.models.functions.comparison.Coalesce("acceptance_mrad", 0.0),
                name="condition_once",
                violation_error_message="The plan has this condition already.",
            ),
        ),
        migrations.AddConstraint(
            model_name="instrument",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("uncertainty", None), ("coverage_factor__isnull", False), _connector="OR"
                ),
                name="instrument_uncertainty_has_its_factor",
                violation_error_message="An uncertainty needs its coverage factor k.",
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("lab", "user"), name="member_once"),
        ),
        migrations.AddConstraint(
            model_name="participation",
            constraint=models.UniqueConstraint(
                fields=("campaign", "lab"), name="lab_takes_part_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="participation",
            constraint=models.UniqueConstraint(fields=("campaign", "code"), name="one_lab_a_code"),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=models.UniqueConstraint(
                fields=("participation", "code"), name="one_entry_a_code"
            ),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=models.UniqueConstraint(
                condition=models.Q(("counts", True)),
                fields=("participation",),
                name="one_entry_counts",
            ),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=models.CheckConstraint(
                condition=models.Q(("repeats", None), ("counts", False), _connector="OR"),
                name="a_repeat_never_counts",
            ),
        ),
        migrations.AddConstraint(
            model_name="sample",
            constraint=models.UniqueConstraint(
                models.F("campaign"),
                django.db.models.functions.text.Lower("code"),
                name="one_sample_a_code",
            ),
        ),
        migrations.AddConstraint(
            model_name="specimen",
            constraint=models.UniqueConstraint(
                fields=("sample", "label"), name="one_specimen_a_label"
            ),
        ),
    ]
