"""Who may do what. Every route of the site has a row, and `test_walk.py` tries each.

- `get(route, who)`: these may read it, and all others are refused.
- `post(route, who, states, **form)`: these may send the form, and it takes effect in those states.
  With `by`, it takes effect only for some of them.
- `form(...)`: both, as for most pages with a form.

A route may end in a query. A `{name}` stands for one of `World.names`, as do the route's own
arguments, unless `at` gives another name for them.
"""

from urllib.parse import urlencode

from tests.security.audiences import *  # noqa: F403 (the table's vocabulary)
from tests.security.rows import delete, form, get, post
from tests.security.world import SMALL_FIELD, TOWER_FIELD
from tests.support.fields import LAYOUT
from tests.support.pages import PASSWORD
from tests.support.rounds import table

# ruff: noqa: E501, F405
# fmt: off

WHY = {"reason": "A reason"}
EMAIL = {"email": "somebody@example.org"}
NEW_PASSWORD = {"new_password1": PASSWORD, "new_password2": PASSWORD}
METHOD = {
    "irradiance": "global", "range_start_nm": 320, "range_end_nm": 2500, "rule": "native",
    "incidence_tolerance_deg": 2, "acceptance_tolerance_mrad": 1, "consensus": "median",
}
NEW_SAMPLE = {"code": "spare", "new-name": "New", "new-kind": "other"}
SETTING = {"sample": "spare", "quantity": "hemispherical", "incidence_deg": 8}
SCAN = {"file": table(0.9), "entry": "{entry}", "polarisation": "unpolarised", **SETTING}
MIRROR = SCAN | {"name": "New", "certified_on": "2020-01-01"}
SITE = {"name": "New", "latitude": 1, "longitude": 2}
CURVE = b"incidence_deg,reflectance\n10,0.08\n30,0.09\n60,0.1\n"
FIELD = urlencode(SMALL_FIELD)
PRIVATE_FIELD = urlencode(TOWER_FIELD) + "&layout={file_id}"
FIELD_ROUTES = ("reflectance", "months", "heliostats", "soltrace", "soltrace-optics", "sam")
PUBLIC_FILES = ("report.pdf", "tables.xlsx", "assigned-values.csv", "results.csv", "archive.zip")

MEASURED = during(OPENED, RECORDS)
SCORED = during(OPENED, COMPARERS)
SPARE_ENTRY = {"entry_id": "{spare_entry}"}
DECIDED = {"key": "{decided}"}
MATERIAL = {"slug": "{material}"}

THE_SITE = [
    get("home", ANYONE),
    get("glossary", ANYONE),
    get("health", ANYONE),
    get("ready", ANYONE),
    get("api-schema", ANYONE),
    get("api-docs", ANYONE),
    get("admin:index", OPERATOR),
    get("admin:labs_lab_changelist", OPERATOR),
]

ACCOUNTS = [
    form("login", ANYONE, ALWAYS, username="idle@example.org", password="correct horse"),
    post("logout", SIGNED_IN, NEVER),
    form("password_reset", ANYONE, ALWAYS, email="idle@example.org"),
    form("password_reset_confirm", ANYONE, NEVER),  # the link is the permission
    form("join", ANYONE, ALWAYS, password1=PASSWORD, password2=PASSWORD),
    form("account", SIGNED_IN, ALWAYS, name="New"),
    form("change-password", SIGNED_IN, ALWAYS, old_password="correct horse", **NEW_PASSWORD),
    form("tokens", SIGNED_IN, ALWAYS, name="New", lifetime_days=30),
    post("revoke-token", MEMBERS, ALWAYS),
]

A_LAB = [
    get("lab", MEMBERS),
    form("rename-lab", MEMBERS, ALWAYS, name="New"),
    form("invite-member", MEMBERS, ALWAYS, **EMAIL),
    post("remove-member", MEMBERS, ALWAYS),
    post("renew-invitation", MEMBERS, ALWAYS),
    post("revoke-invitation", MEMBERS, ALWAYS),
    form("add-instrument", MEMBERS, ALWAYS, name="New"),
    form("instrument", MEMBERS, ALWAYS, name="New"),
    post("delete-instrument", MEMBERS, ALWAYS, at={"instrument_id": "{spare_instrument}"}),
]

A_CAMPAIGN = [
    form("new-campaign", COORDINATORS | OTHER_COORDINATOR, ALWAYS, title="New", time_zone="UTC", source="nothing"),
    get("api-campaigns", SIGNED_IN),
    get("campaign", CAMPAIGN),
    get("api-campaign", CAMPAIGN),
    get("audit-trail", CAMPAIGN),
    post("open-campaign", COORDINATORS, DRAFT),
    post("close-campaign", COORDINATORS, OPEN),
    post("delete-campaign", COORDINATORS, DRAFT),
    form("edit-details", COORDINATORS, UNPUBLISHED, title="New", time_zone="UTC"),
    form("edit-instructions", COORDINATORS, UNPUBLISHED, instructions="New", **WHY),
    form("edit-method", COORDINATORS, UNPUBLISHED, **METHOD, **WHY),
    form("add-conditions", COORDINATORS, UNPUBLISHED, quantity="hemispherical", incidence_deg=30, **WHY),
    form("delete-condition", COORDINATORS, UNPUBLISHED, **WHY),
    form("add-sample", COORDINATORS, UNPUBLISHED, **NEW_SAMPLE | {"code": "new"}, **WHY),
    form("edit-sample", COORDINATORS, UNPUBLISHED, **NEW_SAMPLE, **WHY),
    form("delete-sample", COORDINATORS, UNPUBLISHED, **WHY),
    form("edit-material", COORDINATORS, ALWAYS, name="New", kind="silvered-glass"),
    get("edit-material", COORDINATORS, at={"sample_id": "{secret_sample}"}),
    get("reference-fields", CAMPAIGN),
    form("add-reference-field", COORDINATORS, UNPUBLISHED, name="New", **SMALL_FIELD),
    post("remove-reference-field", during(OPENED, COORDINATORS), UNPUBLISHED),
    get("specimens", CAMPAIGN),
    form("add-specimens", COORDINATORS, ALWAYS, samples="{sample_id}", labels="New"),
    post("delete-specimen", COORDINATORS, ALWAYS),
    form("hand-over", CAMPAIGN, ALWAYS, by=COORDINATORS | OWN_LAB, specimens="{specimen_id}", lab="{lab_id}", step="arrived-at", day="2020-01-02"),
]

PARTICIPANTS = [
    get("participants", COORDINATORS),
    form("invite-lab", COORDINATORS, DRAFT | OPEN, lab_name="New", **EMAIL),
    post("renew-invitation", during(DRAFT | OPEN, COORDINATORS), ALWAYS, at={"invitation_id": "{lab_invitation}"}),
    form("add-known-lab", COORDINATORS, DRAFT | OPEN, lab="{known_lab}"),
    form("extend-deadline", COORDINATORS, OPEN, until="2199-01-01"),
    post("remove-lab", COORDINATORS, DRAFT | OPEN, at={"participation_id": "{idle_lab}"}),
    form("invite-coordinator", COORDINATORS, ALWAYS, **EMAIL),
    post("remove-coordinator", COORDINATORS, ALWAYS, at={"user_id": "{rival}"}),
    get("progress?entry={entry}", CAMPAIGN),
    post("remind-lab", COORDINATORS, OPEN),
    get("entries", LABS),
    form("add-entry", OWN_LAB, OPEN, label="New"),
    form("edit-entry", OWN_LAB, OPEN, label="New"),
    post("count-entry", OWN_LAB, OPEN, at=SPARE_ENTRY),
    post("delete-entry", OWN_LAB, OPEN, at=SPARE_ENTRY),
    post("consent", OWN_LAB, ALWAYS, shares_spectra="yes"),
    post("lock-entries", OWN_LAB, ALWAYS, lab="{lab_id}"),
]

UPLOADS = [
    get("upload", LABS),
    form("upload?entry={entry}", OWN_LAB, OPEN, values=table(0.9).decode()),
    post("drop-files?entry={entry}", OWN_LAB, OPEN, files=table(0.9)),
    post("edit-rows", LABS, ALWAYS, by=OWN_LAB, rows="{row}", sample="glass"),
    post("confirm-rows", LABS, OPEN, by=OWN_LAB, rows="{row}"),
    post("discard-rows?entry={entry}", OWN_LAB, ALWAYS),
    get("plan-workbook", CAMPAIGN),
    form("upload-one", LABS, OPEN, by=OWN_LAB, **SCAN),
    post("api-spectra", LABS, OPEN, by=OWN_LAB, **SCAN),
    post("api-batches", LABS, OPEN, by=OWN_LAB, files=table(0.9), entry="{entry}", **SETTING),
    get("reference-mirrors", LABS),
    post("reference-mirrors?entry={entry}", OWN_LAB, ALWAYS, **MIRROR),
    form("api-reference-mirrors", LABS, ALWAYS, by=OWN_LAB, **MIRROR),
    get("mirror-certificate", OWN_LAB),
    post("retire-mirror", OWN_LAB, ALWAYS),
]

RECORDS_OF_A_LAB = [
    get("spectra?entry={entry}", CAMPAIGN),
    get("api-spectra", CAMPAIGN),
    get("spectrum", MEASURED),
    get("spectrum", MEASURED, at={"spectrum_id": "{relative}"}),
    get("spectrum", MEASURED, at={"spectrum_id": "{withdrawn}"}),
    get("api-spectrum", MEASURED),
    get("spectrum-file", MEASURED),
    get("api-spectrum-file", MEASURED),
    get("spectrum-input", MEASURED, at={"spectrum_id": "{relative}"}),
    form("replace-spectrum", OWN_LAB, OPEN, **SCAN | {"sample": "glass", "replaces": "{spectrum_id}"}),
    post("withdraw-spectrum", OWN_LAB, OPEN, **WHY),
    post("api-spectrum-withdrawal", OWN_LAB, OPEN, **WHY),
    post("state-own-value", OWN_LAB, OPEN, own_solar_weighted=91),
    get("fits", RECORDS),
    get("api-entry-fits", RECORDS),
    get("api-entry-fits-csv", RECORDS),
    get("api-entry-spectra", RECORDS),
    get("api-entry-spectra-csv", RECORDS),
    get("api-fit", MEASURED),
    *(get(f"api-entry-field-{each}?{FIELD}", MEASURED) for each in FIELD_ROUTES),
    get(f"field-calculator?{FIELD}&material=rr/{{entry}}/glass", MEASURED),
]

THE_COMPARISON = [
    get("comparison", COMPARERS),
    get("api-comparison", COMPARERS),
    get("patterns", COMPARERS),
    get("scores", SCORED),
    get("sample-comparison", SCORED),
    get("material-history", SCORED),
    get("cell", SCORED),
    get("cell", SCORED, at=DECIDED),
    post("cell", during(OPENED, OVERSEERS), REVIEW, value=94, uncertainty=0.2, source="New"),
    post("take-back-reference", during(OPENED, OVERSEERS), REVIEW, at=DECIDED),
    get("review", COMPARERS),
    post("review", OVERSEERS, REVIEW, lab="{code}", days=7),
    post("end-leave", COORDINATORS, REVIEW, with_leave=True),
    form("result", either(during(CLOSED, OWN_LAB), during(OPENED, OVERSEERS)), CLOSED, text="New"),
    post("result", during(OPENED, OVERSEERS), REVIEW, exclude="", **WHY),
    post("lift-exclusion", during(OPENED, OVERSEERS), REVIEW, at=DECIDED),
    post("admit", during(OPENED, OVERSEERS), NEVER, **WHY),  # nothing is outranked here
    post("lift-admission", during(OPENED, OVERSEERS), NEVER),
    form("publishing", COORDINATORS, REVIEW),
    post("publishing", COORDINATORS, PUBLISHED, correct="", **WHY),
    post("recompute", COORDINATORS, ALWAYS),
]

WHAT_IS_PUBLISHED = [
    get("publication", PUBLIC),
    get("api-publications", either(CAMPAIGN, PUBLIC)),
    *(get("api-publication-file", PUBLIC, at={"name": name}) for name in PUBLIC_FILES),
    get("api-publication-file", during(PUBLISHED, RECORDS), at={"name": "{sheet}"}),
    get("materials", ANYONE),
    get("api-materials", ANYONE),
    get("api-materials?format=csv", ANYONE),
    get("material", PUBLIC, at=MATERIAL),
    get("api-material", PUBLIC, at=MATERIAL),
    *(get(f"api-field-{each}?{FIELD}", PUBLIC, at=MATERIAL) for each in FIELD_ROUTES),
    get(f"api-field-reflectance?{FIELD}&format=csv", PUBLIC, at=MATERIAL),
    get(f"api-field-heliostats?{PRIVATE_FIELD}", during(PUBLISHED, DEVELOPER), at=MATERIAL),
    get(f"field-calculator?{PRIVATE_FIELD}&material=rr-glass@1", during(PUBLISHED, DEVELOPER)),
    form("field-calculator", ANYONE, NEVER),
    form("modifier", ANYONE, NEVER, file=CURVE, max_incidence_deg=70),
    post("api-modifier", ANYONE, NEVER, file=CURVE),
]

SITES_AND_FILES = [
    form("sites", SIGNED_IN, ALWAYS, **SITE),
    form("api-sites", SIGNED_IN, ALWAYS, **SITE),
    get("api-site", DEVELOPER),
    delete("api-site", DEVELOPER),
    post("delete-site", DEVELOPER, ALWAYS),
    get("api-field-files", SIGNED_IN),
    post("api-field-files", ANYONE, ALWAYS, kind="layout", file=LAYOUT),
    get("api-field-file", DEVELOPER),
    get("api-field-file-content", DEVELOPER),
    delete("api-field-file", DEVELOPER),
    post("share-field-file", DEVELOPER, ALWAYS, shared="yes"),
    post("delete-field-file", DEVELOPER, ALWAYS),
]

PARTS = THE_SITE, ACCOUNTS, A_LAB, A_CAMPAIGN, PARTICIPANTS, UPLOADS, RECORDS_OF_A_LAB, THE_COMPARISON, WHAT_IS_PUBLISHED, SITES_AND_FILES
ROWS = [row for part in PARTS for line in part for row in line]
