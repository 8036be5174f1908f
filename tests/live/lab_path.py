"""A new lab's whole path in a browser, with real files. It closes the demo's open campaign."""

from pathlib import Path

from playwright.sync_api import expect

from sunconic.tables.workbook import read_workbook
from tests.live.whole_campaign import follow, invite, press, sign_up
from tests.readers.samples import xlsx
from tests.support.browser import visit

CAMPAIGN = "/campaigns/demo-open/"


def check_lab_path(browser, site, reference_data):
    with visit(browser, site, site.accounts["coordinator"]) as coordinator:
        coordinator.goto(CAMPAIGN)
        with visit(browser, site) as page:
            sign_up(page, invite(coordinator, "north"))
            upload_real_files(page, reference_data)
            correct_the_sample(page, reference_data)
            give_a_few_wavelengths(page)
            withdraw(page)

            coordinator.goto(CAMPAIGN)
            press(coordinator, "Close for review")
            read_the_scores(page)


def upload_real_files(page, reference_data):
    """The expected values are from independent programs, as in the library's tests."""
    page.goto(f"{CAMPAIGN}upload/")
    drop(page, *(reference_data / "mirrors").glob("California*"))
    drop(page, relative := reference_data / "instruments/perkinelmer_asc/ve010.v2.r1")
    describe(page, "_clean", sample="glass")
    describe(page, "_soiled", sample="antisoiling")
    describe(page, "ve010", sample="polymer", quantity="Hemispherical", incidence_deg="8")
    press(page, "Confirm 4 spectra")
    expect(page.get_by_text("No mirror reflects more than 100 %")).to_be_visible()
    press(page, "Clear the table")
    follow(page, "One file")
    page.locator("[name=file]").set_input_files(relative)
    page.locator("[name=sample]").select_option("polymer")
    page.locator("[name=quantity]").select_option("hemispherical")
    page.locator("[name=incidence_deg]").fill("8")
    press(page, "Upload")
    follow(page, "Progress")
    expect(cell(page, "glass", "Hemispherical")).to_have_text("93.68 Done")
    expect(cell(page, "glass", "12.3 mrad")).to_have_text("93.42 Done")
    expect(cell(page, "antisoiling", "12.3 mrad")).to_have_text("43.38 Done")
    expect(page.locator(".warning-groups .warning")).to_contain_text(["relative to a reference"])


def correct_the_sample(page, reference_data):
    """The relative scan was of another sample, and needs its reference mirror."""
    follow(page, "Upload")
    follow(page, "Reference mirrors")
    certificate = reference_data / "instruments/enea_reference/ri008.v2.rn"
    page.get_by_label("Certified spectrum").set_input_files(certificate)
    page.get_by_label("Name").fill("RIF08")
    page.get_by_label("Certified on").fill("2011-12-13")
    page.get_by_label("Incidence").fill("8")
    press(page, "Register")

    follow(page, "Progress")
    cell(page, "polymer", "Hemispherical").click()
    follow(page, "Correct or replace")
    page.get_by_label("Sample").select_option("aluminium")
    page.get_by_text("A relative scan").click()
    page.get_by_label("Reference mirror").select_option("RIF08")
    press(page, "Replace")
    expect(page.locator("#solar-weighted")).to_have_text("95.33")
    expect(page.get_by_text("RIF08, certified on")).to_be_visible()


def give_a_few_wavelengths(page):
    follow(page, "Upload")
    page.get_by_text("Type or paste values").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="the workbook").click()
    headings = read_workbook(Path(download.value.path()).read_bytes(), "")[-1].rows[0]
    before = [""] * (headings.index("aluminium, sun-conic, 30°, 15 mrad, %R") - 1)
    rows = [headings, [*before, 550, 94.6], [*before, 660, 95.4], [*before, 850, 95.5]]

    page.get_by_label("Wavelength in nm").fill(
        "aluminium 10° 15 mrad\n550 94,5\n660 95,3\n850 95,5"
    )
    press(page, "Add to the table")
    drop(page, {"name": "filled.xlsx", "mimeType": "", "buffer": xlsx({"Spectra": rows})})
    press(page, "Confirm 2 spectra")
    follow(page, "Choose a model for this entry.")
    page.locator("[name=model]").select_option("tis_e")
    press(page, "Save")
    follow(page, "Progress")
    expect(cell(page, "aluminium", "30°")).to_contain_text("Modelled")

    cell(page, "aluminium", "60°").click()
    expect(page.get_by_role("row", name="60°").first).to_contain_text("Extrapolated")


def withdraw(page):
    follow(page, "Progress")
    cell(page, "antisoiling", "12.3 mrad").click()
    expect(page.get_by_role("row", name="TIS_E").first).to_contain_text("50.4")
    page.get_by_text("Withdraw this spectrum").click()
    page.get_by_label("Reason").fill("The sample was dusty.")
    press(page, "Withdraw")
    follow(page, "See what is missing now.")
    expect(cell(page, "antisoiling", "12.3 mrad")).to_contain_text("Missing")


def read_the_scores(page):
    """The dusty sample's hemispherical spectrum still counts, and lies 4 %-p low."""
    page.reload()
    follow(page, "Comparison")
    page.get_by_role("link", name="Your scores").click()
    expect(page.locator("[data-pending]")).to_have_count(0, timeout=120_000)
    expect(page.get_by_role("row").filter(has_text="89.11")).to_contain_text(
        "action", ignore_case=True
    )
    expect(page.get_by_text("Check the sample's cleaning").first).to_be_visible()
    expect(page.get_by_text("Lab A")).to_have_count(0)


def drop(page, *files):
    with page.expect_navigation():
        page.get_by_label("Drop").set_input_files(list(files))


def describe(page, part_of_name, **fields):
    page.get_by_label("Tick the rows whose name").fill(part_of_name)
    for name, value in fields.items():
        control = page.locator(f"#bulk [name={name}]")
        (control.fill if name.endswith("_deg") else control.select_option)(value)
    press(page, "Apply to")


def cell(page, sample, condition):
    """Of the progress grid, once it is computed."""
    expect(page.locator(".plan")).to_be_visible()
    expect(page.locator("[data-pending]")).to_have_count(0, timeout=120_000)
    column = page.locator(".plan thead a:not(.term)").all_inner_texts().index(sample)
    row = page.locator(".plan tr").filter(has=page.get_by_role("rowheader", name=condition))
    return row.get_by_role("cell").nth(column)
