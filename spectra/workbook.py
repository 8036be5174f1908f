"""A workbook laid out for a campaign's plan, which uploads like any other file."""

import io
from itertools import product

import xlsxwriter

from labs.models import Campaign, Sample, describe_setting

_HOW_TO = """\
Each planned measurement has two columns on the sheet "Spectra". Paste or type its wavelengths \
in nm, and its reflectance in percent: a whole spectrum, or a few wavelengths. Leave the others \
empty.

The headings say what a column holds. If your instrument's true angles differ, correct them there. \
For polarised spectra or replicates, copy the pair of columns and add "s-pol", "p-pol" or "rep 2" \
to the heading; for a specimen, add its label, as in "specimen 3".

Then drop this workbook on the upload page. Drop it again when you have filled in more: what was \
uploaded before is left out."""


def plan_workbook(campaign: Campaign) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # In a text box, which holds no formula and which the reader passes over.
        text, size = f"{campaign.title}\n\n{_HOW_TO}", {"width": 640, "height": 320}
        book.add_worksheet("Instructions").insert_textbox(1, 1, text, size)
        sheet = book.add_worksheet("Spectra")
        style = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
        for index, (sample, setting) in enumerate(
            product(campaign.samples.all(), _settings(campaign))
        ):
            sheet.write_string(0, 2 * index, "Wavelength, nm", style)
            sheet.write_string(0, 2 * index + 1, _heading(sample, setting), style)
            sheet.set_column(2 * index, 2 * index, 13)
            sheet.set_column(2 * index + 1, 2 * index + 1, 22)
        sheet.set_row(0, 48)
        sheet.freeze_panes(1, 0)
    return content.getvalue()


def _settings(campaign: Campaign) -> list[str]:
    """Return the plan's quantities and angles. One spectrum serves all wavelengths and bands."""
    angles = campaign.conditions.values_list("quantity", "incidence_deg", "acceptance_mrad")
    return [describe_setting(*each) for each in dict.fromkeys(angles)]


def _heading(sample: Sample, setting: str) -> str:
    return f"{sample.code}, {setting.lower()}, %R"
