"""Forms for a campaign's details, instructions and method, and for a deadline extension."""

from typing import Any

from django import forms

from labs.forms.fields import LocalTimeField, time_zones
from labs.models import IRRADIANCE_CHOICES, Campaign, Consensus, Rule, State, User
from labs.plan_templates import TEMPLATES, Template
from labs.visibility import coordinated_campaigns
from sitekit.pagekit.forms import NumberField, PercentField


class DetailsForm(forms.Form):
    title = forms.CharField(max_length=200)
    deadline = LocalTimeField(required=False, help_text="Uploads end then, in the zone below.")
    time_zone = forms.ChoiceField(choices=time_zones, initial="UTC")
    open_names = forms.BooleanField(
        required=False,
        label="Labs see each other's names from review on",
        help_text="Otherwise they see random codes. Codes cannot be given up after opening.",
    )

    def __init__(self, *args: Any, campaign: Campaign | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        deadline: Any = self.fields["deadline"]
        zone = self["time_zone"].value()
        deadline.zone = zone if zone in dict(time_zones()) else "UTC"
        if campaign is not None and campaign.state != State.DRAFT and not campaign.open_names:
            self.fields["open_names"].disabled = True


class NewCampaignForm(DetailsForm):
    slug = forms.SlugField(
        label="Short name",
        max_length=50,
        required=False,
        help_text="It stands in the campaign's address for good. By default it follows the title.",
        error_messages={"invalid": "Use letters from a to z, digits and hyphens."},
    )
    source = forms.ChoiceField(
        label="Start from",
        widget=forms.RadioSelect,
        initial="2019",
        help_text="Every new campaign, even a copy, weights spectra by the Reflectance Guideline's "
        "sums at every 5 nm. You can change that with its method.",
    )

    field_order = ["title", "slug", "source"]

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["time_zone"].widget.attrs["data-guess-zone"] = not self.is_bound
        earlier = {str(campaign.id): campaign for campaign in coordinated_campaigns(user)}
        self.sources: dict[str, Template | Campaign] = {**TEMPLATES, **earlier}
        source: Any = self.fields["source"]
        source.choices = [
            *((key, template.label) for key, template in TEMPLATES.items()),
            *((key, f"The plan and samples of “{each}”") for key, each in earlier.items()),
            ("nothing", "Nothing"),
        ]

    def clean_source(self) -> Template | Campaign | None:
        return self.sources.get(self.cleaned_data["source"])


class InstructionsForm(forms.Form):
    instructions = forms.CharField(
        max_length=10_000,
        required=False,
        widget=forms.Textarea(attrs={"rows": 12}),
        help_text="How to clean a sample, which spots to measure, and how to orient it.",
    )


class MethodForm(forms.Form):
    irradiance = forms.ChoiceField(label="Weighting spectrum", choices=IRRADIANCE_CHOICES)
    range_start_nm = NumberField(label="From wavelength, nm", min_value=280, max_value=4000)
    range_end_nm = NumberField(label="To wavelength, nm", min_value=280, max_value=4000)
    rule = forms.ChoiceField(
        label="Integration",
        choices=Rule.choices,
        help_text="The Reflectance Guideline prescribes the sums at every 5 nm, so they match what "
        "labs compute by it. On a silvered mirror the trapezoid rule reads about 0.05 %-p higher.",
    )
    incidence_tolerance_deg = NumberField(
        label="Tolerance of incidence, °",
        min_value=0,
        max_value=10,
        help_text="A measurement counts for a condition if its true angles lie this close.",
    )
    acceptance_tolerance_mrad = NumberField(
        label="Tolerance of acceptance, mrad", min_value=0, max_value=20
    )
    consensus = forms.ChoiceField(
        choices=Consensus.choices,
        help_text="The robust value allows for labs that scatter more than they state, and ranks "
        "measurements above models. With few labs, the other methods often give too small an "
        "uncertainty.",
    )
    sigma_pt = PercentField(
        label="Allowed spread, %-p",
        required=False,
        help_text="The standard deviation for proficiency assessment (sigma_pt), which gives "
        "z-scores. Take it from what the values are for, not from this round.",
        error_messages={"out_of_range": "Give it in percentage points, from 0.01 to 10."},
    )

    def clean_sigma_pt(self) -> float | None:
        sigma_pt = self.cleaned_data["sigma_pt"]
        if sigma_pt is not None and not 0.0001 <= sigma_pt <= 0.1:
            raise forms.ValidationError(self.fields["sigma_pt"].error_messages["out_of_range"])
        return sigma_pt


class ExtensionForm(forms.Form):
    until = LocalTimeField(
        required=False, help_text="Leave it empty for the campaign's own deadline."
    )

    def __init__(self, *args: Any, campaign: Campaign, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        until: Any = self.fields["until"]
        until.zone, until.label = campaign.time_zone, f"This lab's deadline ({campaign.time_zone})"
