"""Who may do what. Every route of the site has a row, and `test_walk.py` tries each.

- `get(route, who)`: these may read it, and all others are refused.
- `post(route, who, states, **form)`: these may send the form, and it takes effect in those states.
  With `by`, it takes effect only for some of them.
- `form(...)`: both, as for most pages with a form.

A route may end in a query. A `{name}` stands for one of `World.names`, as do the route's own
arguments, unless `at` gives another name for them.
"""

from base64 import b64encode, urlsafe_b64encode
from urllib.parse import urlencode

from tests.security.audiences import *  # noqa: F403 (the table's vocabulary)
from tests.security.rows import delete, form, get, post
from tests.security.world import SMALL_FIELD, TOWER_FIELD, VALUES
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
CONFIRMED_VALUES = {"name": "new.csv", "content": urlsafe_b64encode(VALUES).decode(), "confirm": "{digest}"}
PAST_ROUND = b"lab,sample,quantity,incidence_deg,value\nA,glass,hemispherical,8,0.941\nB,glass,hemispherical,8,0.943\n"
CONFIRMED_ROUND = {
    "name": "new.csv", "content": b64encode(PAST_ROUND).decode(), "token": "{any_id}", "confirm": "",
    "title": "New", "code_0": "glass", "kind_0": "other",
}
SITE = {"name": "New", "latitude": 1, "longitude": 2}
CURVE = b"incidence_deg,reflectance\n10,0.08\n30,0.09\n60,0.1\n"
FIELD = urlencode(SMALL_FIELD)
PRIVATE_FIELD = urlencode(TOWER_FIELD) + "&layout={file_id}"
FIELD_ROUTES = ("reflectance", "months", "heliostats", "soltrace", "soltrace-optics", "sam")
PUBLIC_FILES = ("report.pdf", "tables.xlsx", "assigned-values.csv", "results.csv", "archive.zip")

MEASURED = during(OPENED, RECORDS)
SCORED = during(OPENED, COMPARERS)
ACTING = during(OPENED, OVERSEERS)
MIRROR_KEEPERS = either(OWN_LAB, during(OPEN, OVERSEERS))  # a coordinator, while the lab takes data
ANY_COORDINATOR = COORDINATORS | OTHER_COORDINATOR
DISPENSABLE = SIGNED_IN | {"other coordinator": NEVER, "operator": NEVER}  # each is the only one
ABSENT = {"participation_id": "{absent}", "lab_id": "{absent_lab}", "entry_id": "{absent_entry}", "instrument_id": "{absent_instrument}"}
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
    form("close-account", SIGNED_IN, ALWAYS, by=DISPENSABLE, password="correct horse"),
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

A_LAB_WITHOUT_MEMBERS = [
    get("lab", OVERSEERS, at=ABSENT),
    post("rename-lab", OVERSEERS, ALWAYS, at=ABSENT, name="New"),
    post("add-instrument", OVERSEERS, ALWAYS, at=ABSENT, name="New"),
    post("instrument", OVERSEERS, ALWAYS, at=ABSENT, name="New"),
    post("delete-instrument", OVERSEERS, ALWAYS, at=ABSENT),
    post("invite-member", NOBODY, NEVER, at=ABSENT, **EMAIL),
    form("invite-first-member", COORDINATORS, ALWAYS, by=OVERSEERS, at=ABSENT, **EMAIL),
    get("lab-entries", OVERSEERS, at=ABSENT),
    post("add-entry", OVERSEERS, DRAFT | OPEN, at=ABSENT, label="New"),
    post("edit-entry", OVERSEERS, DRAFT | OPEN, at=ABSENT, label="New"),
    post("count-entry", OVERSEERS, DRAFT | OPEN, at=ABSENT),
    post("delete-entry", OVERSEERS, DRAFT | OPEN, at=ABSENT),
    post("consent", OVERSEERS, ALWAYS, at=ABSENT, shares_spectra="yes"),
    post("lock-entries", OVERSEERS, OPENED, lab="{absent_lab}"),
]

A_CAMPAIGN = [
    form("new-campaign", ANY_COORDINATOR, ALWAYS, title="New", time_zone="UTC", source="nothing"),
    form("import-round", ANY_COORDINATOR, NEVER, file=PAST_ROUND),
    post("import-round", ANY_COORDINATOR, ALWAYS, **CONFIRMED_ROUND),
    post("api-campaigns", ANY_COORDINATOR, ALWAYS, title="New"),
    post("api-campaigns", ANY_COORDINATOR, ALWAYS, by=COORDINATORS, title="New", copy_of="{slug}"),
    get("api-campaigns", SIGNED_IN),
    get("campaign", CAMPAIGN),
    get("api-campaign", CAMPAIGN),
    get("audit-trail", CAMPAIGN),
    post("open-campaign", COORDINATORS, DRAFT),
    post("close-campaign", COORDINATORS, OPEN),
    post("api-open-campaign", COORDINATORS, DRAFT),
    post("api-close-campaign", COORDINATORS, OPEN, leads_to="review"),
    form("delete-campaign", COORDINATORS, DRAFT),  # with data, only once its name is typed
    post("delete-campaign", COORDINATORS, UNPUBLISHED, short_name="{slug}"),
    delete("api-campaign", COORDINATORS, UNPUBLISHED),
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
    form("add-labs", COORDINATORS, DRAFT | OPEN, labs="New"),
    post("api-labs", COORDINATORS, DRAFT | OPEN, name="New"),
    post("invite-first-member", COORDINATORS, NEVER, **EMAIL),  # its members invite
    post("remove-lab", COORDINATORS, DRAFT | OPEN, at={"participation_id": "{idle_lab}"}),
    form("remove-lab", COORDINATORS, UNPUBLISHED, **WHY),
    post("bring-back-lab", COORDINATORS, OPEN | REVIEW, at={"participation_id": "{taken_out}"}),
    form("invite-coordinator", COORDINATORS, ALWAYS, **EMAIL),
    post("remove-coordinator", COORDINATORS, ALWAYS, at={"user_id": "{rival}"}),
    get("progress?entry={entry}", CAMPAIGN),
    post("remind-lab", COORDINATORS, OPEN),
    get("entries", LABS),
    get("lab-entries", NOBODY),  # its members decide on them
    form("add-entry", OWN_LAB, OPEN, label="New"),
    form("edit-entry", OWN_LAB, OPEN, label="New"),
    post("count-entry", OWN_LAB, OPEN, at=SPARE_ENTRY),
    post("delete-entry", OWN_LAB, OPEN, at=SPARE_ENTRY),
    post("consent", OWN_LAB, ALWAYS, shares_spectra="yes"),
    post("lock-entries", OWN_LAB, ALWAYS, lab="{lab_id}"),
]

UPLOADS = [
    get("upload", CAMPAIGN),
    form("upload?entry={entry}", RECORDS, OPEN, values=table(0.9).decode()),
    post("drop-files?entry={entry}", RECORDS, OPEN, files=table(0.9)),
    post("drop-files", CAMPAIGN, OPEN, by=LABS | {"lab taken out": NEVER}, files=table(0.9)),  # no lab is picked for a coordinator
    post("edit-rows", CAMPAIGN, ALWAYS, by=OWN_LAB, rows="{row}", sample="glass"),
    post("edit-rows?entry={entry}", RECORDS, ALWAYS, by=OWN_LAB, rows="{row}", sample="glass"),
    post("edit-rows?entry={entry}", RECORDS, ALWAYS, by=ACTING, rows="{acting_row}", sample="glass"),
    post("confirm-rows", CAMPAIGN, OPEN, by=OWN_LAB, rows="{row}"),
    post("confirm-rows?entry={entry}", RECORDS, OPEN, by=OWN_LAB, rows="{row}"),
    post("confirm-rows?entry={entry}", RECORDS, OPEN, by=ACTING, rows="{acting_row}"),
    post("discard-rows?entry={entry}", RECORDS, OPENED),
    get("plan-workbook", CAMPAIGN),
    post("upload-one", CAMPAIGN, OPEN, by=OWN_LAB, **SCAN),
    form("upload-one?entry={entry}", RECORDS, OPEN, **SCAN),
    post("api-spectra", CAMPAIGN, OPEN, by=RECORDS, **SCAN),
    post("api-spectra", NOT_BLIND, OPEN, by=RECORDS, file=table(0.9), lab="{code}", **SETTING),
    post("api-batches", CAMPAIGN, OPEN, by=RECORDS, files=table(0.9), entry="{entry}", **SETTING),
    post("api-batches", NOT_BLIND, OPEN, by=RECORDS, files=table(0.9), lab="{code}", **SETTING),
    get("reference-mirrors", CAMPAIGN),
    form("reference-mirrors?entry={entry}", RECORDS, ALWAYS, by=MIRROR_KEEPERS, **MIRROR),
    get("api-reference-mirrors", LABS),
    get("api-reference-mirrors?lab={code}", RECORDS),
    post("api-reference-mirrors", CAMPAIGN, ALWAYS, by=MIRROR_KEEPERS, **MIRROR),
    get("mirror-certificate?entry={entry}", MEASURED),  # a coordinator, once a spectrum rests on it
    post("retire-mirror?entry={entry}", MEASURED, ALWAYS, by=OWN_LAB),
]

REPORTED_VALUES = [
    form("report-values?entry={entry}", RECORDS, OPEN, **{"{grid_cell}": 94.1}),
    get("report-table", CAMPAIGN),
    post("report-table?entry={entry}", RECORDS, NEVER, file=VALUES),
    post("report-table?entry={entry}", RECORDS, OPEN, **CONFIRMED_VALUES),
    get("reported-values", CAMPAIGN),
    get("reported-values?entry={entry}", RECORDS),
    get("reported-values?entry={entry}&history", RECORDS),
    post("withdraw-values?entry={entry}", RECORDS, OPEN, value="{value_id}", **WHY),
    post("withdraw-values", CAMPAIGN, OPEN, by=OWN_LAB, value="{value_id}", **WHY),
    get("reported-file", MEASURED),
    get("reported-file", ACTING, at={"value_id": "{joint_value}"}),  # it holds other labs' values
    form("api-results", CAMPAIGN, OPEN, by=RECORDS, file=VALUES, entry="{entry}"),
    post("api-results", NOT_BLIND, OPEN, by=RECORDS, file=VALUES, lab="{code}"),
    post("api-result-withdrawal", MEASURED, OPEN, **WHY),
]

HOMOGENEITY = [
    get("homogeneity", CAMPAIGN),
    form("name-pilot", COORDINATORS, DRAFT | OPEN, lab="{idle_lab_id}"),
    post("use-for-homogeneity", OVERSEERS, UNPUBLISHED),
    post("stop-homogeneity", during(OPENED, COORDINATORS), UNPUBLISHED, at={"entry_id": "{idle_pilot}"}),
    post("stop-homogeneity", during(OPENED, COORDINATORS), NEVER, at={"entry_id": "{pilot}"}),  # it has data
    get("reported-values?entry={pilot_code}", MEASURED),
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
    form("replace-spectrum", MEASURED, OPEN, **SCAN | {"sample": "glass", "replaces": "{spectrum_id}"}),
    post("withdraw-spectrum", MEASURED, OPEN, **WHY),
    post("api-spectrum-withdrawal", MEASURED, OPEN, **WHY),
    post("state-own-value", MEASURED, OPEN, own_solar_weighted=91),
    post("mark-seen", RECORDS, OPENED, cause="flat", records="{relative}"),
    post("mark-seen", RECORDS, OPENED, cause="flat", records="{spectrum_id}", undo="yes"),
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
    post("cell", ACTING, REVIEW, value=94, uncertainty=0.2, source="New"),
    post("take-back-reference", ACTING, REVIEW, at=DECIDED),
    get("review", COMPARERS),
    post("review", OVERSEERS, REVIEW, lab="{code}", days=7),
    post("end-leave", COORDINATORS, REVIEW, with_leave=True),
    form("result", either(during(CLOSED, OWN_LAB), ACTING), CLOSED, text="New"),
    post("result", ACTING, REVIEW, exclude="", **WHY),
    post("lift-exclusion", ACTING, REVIEW, at=DECIDED),
    post("admit", ACTING, NEVER, **WHY),  # nothing is outranked here
    post("lift-admission", ACTING, NEVER),
    form("publishing", COORDINATORS, REVIEW),
    post("publishing", COORDINATORS, PUBLISHED, correct="", **WHY),
    post("api-publish", COORDINATORS, REVIEW),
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

PARTS = THE_SITE, ACCOUNTS, A_LAB, A_LAB_WITHOUT_MEMBERS, A_CAMPAIGN, PARTICIPANTS, UPLOADS, REPORTED_VALUES, HOMOGENEITY, RECORDS_OF_A_LAB, THE_COMPARISON, WHAT_IS_PUBLISHED, SITES_AND_FILES
ROWS = [row for part in PARTS for line in part for row in line]
