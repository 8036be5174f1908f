"""A campaign that has one of everything, with a marker in each text that somebody typed."""

import copy
import csv
import io
from collections import defaultdict
from datetime import date, timedelta
from uuid import UUID, uuid4

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from computations.comparisons import homogeneity, review
from computations.comparisons.models import Cell, Message
from computations.comparisons.publication import publish
from computations.plants import storage
from computations.plants.reference_fields import add_reference_field
from computations.plants.spec import FieldSpec
from computations.results.models import Fit
from labs import campaigns, entries, invitations, passwords, people, plans
from labs.enrolment import add_entry, add_lab, admit, enrol
from labs.models import ApiToken, Campaign, Invitation, Lab, Material, Step
from labs.taking_out import take_out
from labs.tokens import create_token
from labs.visibility import Viewpoint
from spectra.batches.drafts import add_files
from spectra.files import File
from spectra.models import DraftRow, Spectrum
from spectra.reference_mirrors import register_mirror
from spectra.reported.storage import withdraw_values
from spectra.seen_marks import set_seen
from spectra.uploads import withdraw_spectrum
from sunconic.checks import Cause
from tests.security.audiences import ROLES, STATES
from tests.support.fields import LAYOUT, TOWER
from tests.support.rounds import Member, Person, run_jobs, scattered, table

OWN_LEVEL, OWN_ACCEPTANCE_MRAD = 0.917346, 14.8371
OWN_READING, RIVALS_READING, UNCOUNTED_READING, SPECIMEN_MEAN = (
    0.862913,
    0.851724,
    0.735812,
    0.884632,
)
VALUES = b"sample,quantity,incidence_deg,value\nspare,hemispherical,8,0.941\n"
TOWER_FIELD = {"collector": "layout", **TOWER}
SMALL_FIELD = {"collector": "north", **TOWER, "field_radius": 200}


def marker(name):
    """One word, so that no wrapping, quoting or escaping can hide it."""
    return f"zq{name.replace(' ', '')}qz"


class World:
    """`names` holds what addresses and forms refer to. What does not exist yet is a random id."""

    def __init__(self, state, text=marker, *, all_consent=False):
        self.state, self.text = state, text
        self.names = defaultdict(uuid4, slug="rr", sample="glass", sample_code="glass", version=1)
        self.names["material"] = "rr-glass"
        self._draft()
        if all_consent:
            _change(self.campaign, open_names=True)
            self.campaign.participations.update(shares_spectra=True)
        for step in (self._open, self._review, self._publish)[: STATES.index(state)]:
            run_jobs()
            step()
        self._compute()
        people.remove_member(self.own.lab, self.people["removed member"].user, self.own.user)

    def client(self, role, path):
        """With cookies of its own, so that nothing is carried from one request to the next."""
        if role in ("anonymous", "read-only token"):
            client = self.tokenless if role == "anonymous" else self.read_only
        else:
            person = self.people[role]
            client = person.api if path.startswith("/api/") else person.browser
        client = copy.copy(client)
        client.cookies = copy.deepcopy(client.cookies)
        return client

    def _draft(self):
        text, names = self.text, self.names
        chief = Person("chief@example.org", name=text("coordinator"), is_coordinator=True)
        self.by = chief.user
        self.campaign = campaign = Campaign.objects.create(
            slug="rr",
            title=text("title"),
            instructions=text("instructions"),
            deadline=timezone.now() + timedelta(days=30),
        )
        self.own, self.other, self.third, self.out, self.idle = labs = [
            Member(campaign, name) for name in (marker("address"), "other", "third", "out", "idle")
        ]
        self.people = {
            "developer": Person("developer@example.org"),
            "own lab": self.own,
            "other lab": self.other,
            "lab taken out": self.out,
            "removed member": Person("removed@example.org"),
            "coordinator": chief,
            "competing coordinator": self.third,
            "other coordinator": Person("elsewhere@example.org", is_coordinator=True),
            "operator": Person("operator@example.org", is_staff=True, is_superuser=True),
        }
        assert set(ROLES) - set(self.people) == {"anonymous", "read-only token"}
        key = create_token(self.own.user, text("token"), read_only=True)
        self.tokenless, self.read_only = Client(), Client(headers={"Authorization": f"Token {key}"})
        ApiToken.objects.update(last_used_on=timezone.now().date())  # or the first use would write
        _change(self.third.user, is_coordinator=True)
        campaign.coordinators.add(self.by, self.third.user)
        names.update(token_id=self.own.user.tokens.get(read_only=True).id, rival=self.third.user.id)
        names.update(idle_lab=labs[-1].participation.id, idle_lab_id=self.idle.lab.id)
        names.update(taken_out=self.out.participation.id)
        self._plan()
        self._own_lab()
        self._absent_lab()
        self._other_campaigns()
        self._developer()

    def _plan(self):
        campaign, text, names = self.campaign, self.text, self.names
        secret = {"name": text("material"), "supplier": text("supplier")}
        public = {"name": text("product"), "name_is_public": True}
        for code, described in (("glass", secret), ("polymer", public), ("spare", public)):
            material = Material.objects.create(
                **described, kind="silvered-glass", created_by=self.by
            )
            sample = campaign.samples.create(code=code, material=material)
        hemispherical, conic, *_, spare = (
            campaign.conditions.create(quantity=quantity, incidence_deg=deg, acceptance_mrad=mrad)
            for quantity, deg, mrad in [
                ("hemispherical", 8, None),
                ("sun_conic", 10, 15),
                ("sun_conic", 60, 15),
                ("specular", 45, 25),
            ]
        )
        campaign.conditions.create(
            quantity="specular", incidence_deg=12, acceptance_mrad=12.5, wavelength_nm=660
        )
        specimen = sample.specimens.create(label=text("specimen"), held_by=self.own.lab)
        specimen.handovers.create(
            step=Step.SENT_TO, lab=self.own.lab, day=date(2020, 1, 1), note=text("note")
        )
        names.update(
            sample_id=sample.id,
            secret_sample=campaign.samples.get(code="glass").id,
            condition_id=spare.id,
            specimen_id=specimen.id,
        )
        names.update(key=hemispherical.id, decided=conic.id)
        names.update(grid_cell=f"{sample.id.hex}-{hemispherical.id.hex}")
        invitations.invite_lab(campaign, self.by, "new@example.org", text("invited lab"))
        names.update(lab_invitation=Invitation.objects.get().id)

    def _own_lab(self):
        own, text, names = self.own, self.text, self.names
        _change(own.lab, name=text("lab"))
        _change(own.user, name=text("member"))
        _change(own.entry, label=text("label"))
        _change(own.entry.instrument, name=text("instrument"), description=text("description"))
        colleague = Person("colleague@example.org").user
        own.lab.members.add(colleague, self.people["removed member"].user)
        link = invitations.invite_member(own.lab, own.user, f"{marker('invitee')}@example.org")
        certified = {"name": text("mirror"), "certified_on": date(2020, 1, 1), "incidence_deg": 8}
        mirror = register_mirror(own.lab, File(text("certificate"), table(0.99)), certified)
        *_, uidb64, token, _ = passwords.reset_link(colleague).split("/")
        names.update(
            lab_id=own.lab.id,
            user_id=colleague.id,
            participation_id=own.participation.id,
            code=own.entry.code,
            entry=own.entry.code,
            entry_id=own.entry.id,
            sheet=f"sheet-{own.participation.code}.pdf",
            spare_entry=add_entry(own.participation, "Spare").id,
            instrument_id=own.entry.instrument_id,
            spare_instrument=own.lab.instruments.create(name="Spare").id,
            invitation_id=own.lab.invitations.get().id,
            mirror_id=mirror.id,
            secret=link.split("/")[2],
            uidb64=uidb64,
            token=token,
        )

    def _absent_lab(self):
        """It has no members, so the coordinators do all for it."""
        figures = {"uncertainty": 0.007, "coverage_factor": 2}
        self.absent = absent = add_lab(self.campaign, self.by, self.text("absent lab"), **figures)
        instrument = absent.lab.instruments.get()
        _change(instrument, name=self.text("absent instrument"))
        self.names.update(
            absent=absent.id,
            absent_lab=absent.lab_id,
            absent_entry=add_entry(absent, "Spare").id,
            absent_instrument=absent.lab.instruments.create(name="Spare").id,
        )

    def _other_campaigns(self):
        stranger = self.people["other coordinator"].user
        elsewhere = Campaign.objects.create(
            slug="elsewhere", title=self.text("foreign title"), state="open"
        )
        elsewhere.coordinators.add(stranger)
        material = Material.objects.create(
            name=self.text("foreign material"), kind="other", created_by=stranger
        )
        elsewhere.samples.create(code="glass", material=material)
        admit(elsewhere, self.own.lab, stranger)
        enrol(elsewhere, Lab.objects.create(name=self.text("foreign lab")))
        earlier = Campaign.objects.create(slug="earlier", title="Earlier")
        earlier.coordinators.add(self.by, self.third.user, self.other.user)
        self.names["known_lab"] = enrol(earlier, Lab.objects.create(name="Known")).lab_id

    def _developer(self):
        developer = self.people["developer"].user
        site = storage.save_site(developer, name=self.text("site"), latitude=37, longitude=-2)
        layout = SimpleUploadedFile(self.text("layout"), LAYOUT)
        self.names.update(
            site_id=site.id, file_id=storage.store_file(developer, "layout", layout).id
        )

    def _open(self):
        campaign, own, text, names = self.campaign, self.own, self.text, self.names
        campaigns.open_campaign(campaign, self.by)
        plans.change_instructions(campaign, self.by, text("instructions") * 2, text("amendment"))
        field = FieldSpec.of(SMALL_FIELD)
        names["field_id"] = add_reference_field(campaign, self.by, text("field"), field).id
        for lab, level in ((self.other, 0.94), (self.third, 0.942)):
            _stored(lab.upload(table(level)))
            _stored(lab.upload_conic(table(level - 0.01)))
            _stored(lab.upload_conic(table(level - 0.02), incidence_deg=60))
        named = {"name": f"{text('file')}.csv"}
        names["spectrum_id"] = _stored(own.upload(self._scan(OWN_LEVEL), **named))
        for deg in (10, 60):
            curve = self._scan(scattered(OWN_LEVEL, 8, deg))
            angles = {"incidence_deg": deg, "acceptance_mrad": OWN_ACCEPTANCE_MRAD}
            _stored(own.upload_conic(curve, **angles, **named))
        relative = own.upload(self._scan(0.9), sample="polymer", reference=names["mirror_id"])
        names.update(relative=_stored(relative), role="reference")
        mistake = Spectrum.objects.get(id=_stored(own.upload(table(0.8), sample="polymer")))
        withdraw_spectrum(mistake, self.people["removed member"].user, text("withdrawal"))
        names["withdrawn"] = mistake.id
        second = entries.create_entry(own.participation, own.user, "Second", spectra_from=own.entry)
        entries.change_entry(second, own.user, label=f"{text('label')} 2")  # for the audit trail
        set_seen(own.entry, own.user, Cause.FLAT, {UUID(names["spectrum_id"])}, seen=True)
        for by, row, name in ((own.user, "row", "draft"), (self.by, "acting_row", "acting draft")):
            add_files(own.entry, by, [File(f"spare hemispherical 8deg {text(name)}", table(0.93))])
            names[row] = DraftRow.objects.get(source__by_coordinator=by == self.by).id
        self._report()
        self.run_pilot()
        names["idle_pilot"] = homogeneity.name_pilot(self.absent, self.by).id
        take_out(self.out.participation, self.by, text("dismissal"))

    def _report(self):
        own, text, names = self.own, self.text, self.names
        readings = [{"sample": "polymer", "value": value} for value in (OWN_READING, 0.5)]
        kept, mistake = report(own, readings, name=text("table"))
        mistake = own.entry.reported_values.get(id=mistake)
        withdraw_values(own.entry, [mistake], own.user, text("retraction"))
        of_labs = {own.lab: 0.9, self.other.lab: RIVALS_READING, self.absent.lab: 0.91}
        readings = [{"lab": lab.name, "value": value} for lab, value in of_labs.items()]
        joint, *_ = report(self.people["coordinator"], readings, name=text("joint table"))
        report(self.out, [{"value": UNCOUNTED_READING}])
        preview = own.browser.post(
            "/campaigns/rr/upload/table/", {"file": SimpleUploadedFile("new.csv", VALUES)}
        )
        names.update(value_id=kept, joint_value=joint, digest=preview.context["digest"])

    def run_pilot(self):
        """The own lab is the pilot, and one of the specimens is labelled with its name."""
        pilot = homogeneity.name_pilot(self.own.participation, self.by)
        _change(pilot, label=self.text("pilot"))
        means = {self.text("lab"): SPECIMEN_MEAN, "G2": 0.9, "G3": 0.901}
        for label in means:
            self.campaign.samples.get(code="glass").specimens.create(label=label)
        readings = [
            {"specimen": label, "value": mean + error}
            for label, mean in means.items()
            for error in (-0.0005, 0.0005)
        ]
        first, *_ = report(self.own, readings, entry=pilot.code)
        self.names.update(pilot=pilot.id, pilot_code=pilot.code, pilot_value=first)

    def _scan(self, reflectance):
        header, series = (self.text(name).replace('"', '""') for name in ("header", "series"))
        start = f'"Operator: {header}"\nnm,"%R {series}"'.encode()
        return table(reflectance).replace(b"nm,%R", start)

    def _review(self):
        campaigns.close_campaign(self.campaign, self.by)
        cell = Cell.objects.get(key=self.names["decided"], evaluation__is_current=True)
        review.exclude(cell, self.own.entry, self.by, self.text("exclusion"))
        review.set_reference(cell, self.by, 0.93, 0.002, self.text("source"))
        where = {"entry": self.own.entry, "sample": cell.sample, "key": str(self.names["key"])}
        for author in (self.by, self.own.user):
            message = Message(**where, label="Hemispherical", text=self.text("message"))
            review.write_message(Viewpoint(author, self.campaign), message)

    def _publish(self):
        publish(self.campaign, self.by)

    def _compute(self):
        """All that a request would otherwise start a job for."""
        run_jobs()
        self.people["developer"].api.get(
            "/api/v1/materials/rr-glass/field-reflectance/",
            TOWER_FIELD | {"layout": self.names["file_id"]},
        )
        of_entry = f"/api/v1/campaigns/rr/entries/{self.own.entry.code}/samples/glass"
        self.own.api.get(f"{of_entry}/field-reflectance/", SMALL_FIELD)
        run_jobs()
        if fit := Fit.objects.filter(reduction__entry=self.own.entry).first():
            self.names["fit_id"] = fit.id


def report(person, readings, name="values", **fields):
    """Send a table through the API, and return its values' ids. By default they are of `glass`."""
    setting = {"quantity": "specular", "incidence_deg": 12, "acceptance_mrad": 12.5}
    rows = [{"sample": "glass", **setting, "wavelength_nm": 660, **each} for each in readings]
    written = io.StringIO()
    csv.writer(written).writerows([rows[0], *(row.values() for row in rows)])
    file = SimpleUploadedFile(f"{name}.csv", written.getvalue().encode())
    answer = person.api.post("/api/v1/campaigns/rr/results/", {"file": file, **fields})
    assert answer.status_code == 201, answer.text
    return [each["id"] for each in answer.json()["results"]]


def _change(record, **values):
    for name, value in values.items():
        setattr(record, name, value)
    record.save(update_fields=values)


def _stored(uploaded):
    assert uploaded.status_code == 201, uploaded.text
    return uploaded.json()["id"]
