"""Settings as labelled text, for the plan's page and for changes in the audit trail."""

from labs.models import Campaign, Entry, Material, Sample

NOT_GIVEN = "Not given"


def describe_method(campaign: Campaign) -> dict[str, str]:
    sigma_pt = campaign.sigma_pt
    return {
        "Weighting": f"{campaign.get_irradiance_display()}, {campaign.range_start_nm:.10g} to "
        f"{campaign.range_end_nm:.10g} nm",
        "Integration": campaign.get_rule_display(),
        "Tolerance": f"±{campaign.incidence_tolerance_deg:.10g}° of incidence, "
        f"±{campaign.acceptance_tolerance_mrad:.10g} mrad of acceptance",
        "Consensus": campaign.get_consensus_display(),
        "Allowed spread": f"{100 * sigma_pt:.10g} %-p" if sigma_pt else "None, so no z-scores",
    }


def describe_details(campaign: Campaign) -> dict[str, str]:
    return {
        "Title": campaign.title,
        "Deadline": campaign.deadline_text or "None",
        "Names": "Open from review on" if campaign.open_names else "Random codes",
    }


def describe_optics(material: Material) -> dict[str, str]:
    """Return the material's properties that the optical models use, as text keyed by label."""
    return {
        "Type": material.get_kind_display(),
        "Cover thickness": _figure(material.cover_thickness_mm, " mm"),
        "Cover's refractive index": _figure(material.cover_index),
    }


def describe_sample(sample: Sample) -> dict[str, str]:
    return {
        "Code": sample.code,
        "Exposure": _figure(sample.exposure_days, " days"),
        **describe_optics(sample.material),
    }


def describe_entry(entry: Entry) -> dict[str, str]:
    return {
        "Label": entry.label,
        "Instrument": str(entry.instrument or NOT_GIVEN),
        "Model": entry.get_model_display(),
    }


def _figure(number: float | None, unit: str = "") -> str:
    return NOT_GIVEN if number is None else f"{number:.10g}{unit}"
