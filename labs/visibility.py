"""The rules of who may see what. Every page, route and download starts from a function here.

- A lab's own records (files, spectra, fits, instruments' names) are open to that lab and to the
  campaign's coordinators, and to nobody else in any state.
- The comparison of labs is open to coordinators, and from review on to the labs, under codes.
- A coordinator whose own lab takes part is as blind as any lab until that lab is locked.
- A coordinator may act for any lab whose records they may see, and so for none while blind.
- Only for a lab without members does a coordinator also set entries, instruments and consent.
- A lab that was taken out sees its own records, and nothing of the others.
- A draft is closed to its labs, except the pilot that tests the samples' homogeneity.
- A coordinator knows only the labs and materials of their own campaigns.
- What is hidden answers 404, exactly like what does not exist.
"""

from dataclasses import dataclass
from functools import cached_property
from uuid import UUID

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from labs.models import (
    Campaign,
    Entry,
    Event,
    EventKind,
    Handover,
    Invitation,
    Lab,
    Material,
    Membership,
    Participation,
    Specimen,
    State,
    User,
)

Visitor = User | AnonymousUser

UNBLINDED = (State.REVIEW, State.PUBLISHED)


class SignedInRequest(HttpRequest):
    """Any request to a view that is not marked `login_not_required`."""

    user: User


def own_participations(user: Visitor) -> QuerySet[Participation]:
    """Return the participations of the user's labs; in drafts, only those of a pilot."""
    if not isinstance(user, User):
        return Participation.objects.none()
    return Participation.objects.filter(lab__members=user).exclude(_awaits_opening())


def awaited_participations(user: User) -> QuerySet[Participation]:
    """Return the participations of the user's labs in drafts that are closed to them.

    A lab knows a draft's title from its invitation, and nothing else.
    """
    return Participation.objects.filter(_awaits_opening(), lab__members=user)


def _awaits_opening() -> Q:
    pilots = Entry.objects.filter(tests_homogeneity=True).values("participation")
    return Q(campaign__state=State.DRAFT) & ~Q(id__in=pilots)


def coordinated_campaigns(user: Visitor) -> QuerySet[Campaign]:
    return user.coordinated_campaigns.all() if isinstance(user, User) else Campaign.objects.none()


def visible_campaigns(user: Visitor) -> QuerySet[Campaign]:
    return Campaign.objects.filter(
        Q(id__in=coordinated_campaigns(user).values("id"))
        | Q(id__in=own_participations(user).values("campaign"))
    )


def overseen_campaigns(user: Visitor) -> QuerySet[Campaign]:
    """Return the campaigns in which the user may see every lab's own records."""
    if not isinstance(user, User):
        return Campaign.objects.none()
    # A draft holds no values, unless a pilot tests its samples.
    pilots = Entry.objects.filter(tests_homogeneity=True).exclude(participation__lab__members=user)
    piloted = Q(campaign__state=State.DRAFT, campaign__in=pilots.values("participation__campaign"))
    still_competing = Participation.objects.filter(
        Q(campaign__state=State.OPEN) | piloted,
        lab__members=user,
        locked_at=None,
        taken_out_at=None,
    )
    return coordinated_campaigns(user).exclude(id__in=still_competing.values("campaign"))


def compared_campaigns(user: Visitor) -> QuerySet[Campaign]:
    """Return the campaigns in which the user may see labs side by side."""
    unblinded = own_participations(user).filter(campaign__state__in=UNBLINDED, taken_out_at=None)
    return Campaign.objects.filter(
        Q(id__in=overseen_campaigns(user).values("id")) | Q(id__in=unblinded.values("campaign"))
    )


def visible_entries(user: Visitor) -> QuerySet[Entry]:
    """Return the entries whose own records the user may see."""
    return Entry.objects.filter(
        Q(participation__in=own_participations(user).values("id"))
        | Q(participation__campaign__in=overseen_campaigns(user).values("id"))
    )


def known_labs(user: User) -> QuerySet[Lab]:
    """Return the labs of a coordinator's campaigns, which they may enrol without an invitation."""
    met = Participation.objects.filter(campaign__coordinators=user)
    return Lab.objects.filter(id__in=met.values("lab"))


def managed_labs(user: User) -> QuerySet[Lab]:
    """Return the labs whose name and instruments the user may change.

    These are their own, and those without members in all of whose campaigns they see every record.
    """
    elsewhere = Participation.objects.exclude(campaign__in=overseen_campaigns(user).values("id"))
    in_care = known_labs(user).filter(memberships=None).exclude(id__in=elsewhere.values("lab"))
    return Lab.objects.filter(Q(id__in=user.labs.values("id")) | Q(id__in=in_care.values("id")))


def known_materials(user: User) -> QuerySet[Material]:
    """Return the materials that the user created, or that their coordinated campaigns use."""
    used = Material.objects.filter(samples__campaign__coordinators=user)
    return Material.objects.filter(Q(created_by=user) | Q(id__in=used.values("id")))


def managed_invitations(user: User) -> QuerySet[Invitation]:
    """Return the unused invitations to the user's labs and to the campaigns they coordinate."""
    mine = Q(lab__in=user.labs.all()) | Q(campaign__in=coordinated_campaigns(user))
    return Invitation.objects.filter(mine, used_at=None)


@dataclass(frozen=True)
class Viewpoint:
    """One user's permissions in one campaign that they may see. Templates get it as `viewpoint`."""

    user: User
    campaign: Campaign

    @cached_property
    def own(self) -> list[Participation]:
        """The participations of the user's labs in this campaign."""
        own = own_participations(self.user).filter(campaign=self.campaign)
        return list(own.select_related("lab", "campaign"))

    @cached_property
    def coordinates(self) -> bool:
        return coordinated_campaigns(self.user).filter(id=self.campaign.id).exists()

    @cached_property
    def oversees(self) -> bool:
        """Whether the user may see every lab's own records."""
        return overseen_campaigns(self.user).filter(id=self.campaign.id).exists()

    @cached_property
    def compares(self) -> bool:
        """Whether the user may see labs side by side."""
        return compared_campaigns(self.user).filter(id=self.campaign.id).exists()

    def entries(self) -> QuerySet[Entry]:
        return visible_entries(self.user).filter(participation__campaign=self.campaign)

    def own_entries(self) -> QuerySet[Entry]:
        return Entry.objects.filter(participation__in=self.own)

    @cached_property
    def represented(self) -> list[Participation]:
        """The labs that the user may send data for: their own, then any that they oversee."""
        if not self.oversees:
            return self.own
        others = self.campaign.participations.exclude(id__in=[each.id for each in self.own])
        return [*self.own, *others.select_related("lab", "campaign").order_by("lab__name")]

    def represented_entries(self) -> QuerySet[Entry]:
        return Entry.objects.filter(participation__in=self.represented)

    def managed(self) -> QuerySet[Participation]:
        """Return the labs whose entries, consent and lock are the user's to set.

        These are their own and, while they oversee the campaign, those without members.
        """
        theirs = Q(id__in=[each.id for each in self.own])
        if self.oversees:
            theirs |= ~Q(lab__in=Membership.objects.values("lab"))
        return self.campaign.participations.filter(theirs).select_related("lab")

    @property
    def why_blind(self) -> str | None:
        """Why a coordinator cannot see or act for the other labs now, or None."""
        if self.oversees or not self.coordinates:
            return None
        cause = "Your own lab takes part, so you can neither see other labs' data nor act for them"
        if self.campaign.state == State.DRAFT:
            return f"{cause}. The pilot uploads for itself, or a coordinator who is in no lab does."
        return f"{cause} until its entries are locked."

    def events(self) -> QuerySet[Event]:
        events = self.campaign.events.all()
        if self.oversees:
            return events
        if not self.coordinates:
            events = events.exclude(kind=EventKind.CONFIDENTIAL)
        for_all = Q(participation=None)
        taken_out = [each.taken_out_at for each in self.own if each.taken_out_at]
        if not self.coordinates and taken_out and len(taken_out) == len(self.own):
            for_all &= Q(created_at__lte=max(taken_out))  # the review's lines can hold values
        return events.filter(for_all | Q(participation__in=self.own))

    def name_of_actor(self, event: Event) -> str:
        """Return the actor's name, or "Name withheld" if it would give away their lab."""
        if event.actor is None:
            return ""
        is_known = self.oversees or event.actor_id in self._known_people or event.actor.closed_at
        return str(event.actor) if is_known else "Name withheld"

    def specimens(self) -> QuerySet[Specimen]:
        """Return all specimens for a coordinator, and for a lab only those in its own hand-overs.

        The number of all specimens could reveal the number of labs.
        """
        specimens = Specimen.objects.filter(sample__campaign=self.campaign)
        if self.coordinates:
            return specimens
        return specimens.filter(id__in=self.handovers().values("specimen"))

    def handovers(self) -> QuerySet[Handover]:
        handovers = Handover.objects.filter(specimen__sample__campaign=self.campaign)
        if self.coordinates:
            return handovers
        return handovers.filter(lab__in=[participation.lab for participation in self.own])

    def sees_records_of(self, participation: Participation) -> bool:
        return self.oversees or participation in self.own

    def sees_setup_of(self, participation: Participation) -> bool:
        """Return whether the user may see the lab's code, instruments and models.

        A coordinator who will compete oversees the draft, but learns nothing of a rival's own.
        """
        is_rivals = participation not in self.own and participation.lab.members.all()
        return self.sees_records_of(participation) and not (is_rivals and self._will_compete)

    @cached_property
    def _will_compete(self) -> bool:
        own = self.campaign.participations.filter(lab__members=self.user)
        return self.campaign.state == State.DRAFT and own.exists()

    def sees_name_of(self, participation: Participation) -> bool:
        return self.sees_records_of(participation) or (self.compares and self.campaign.open_names)

    def sees_curves_of(self, participation: Participation) -> bool:
        """Return whether the user may see the lab's spectra.

        True angles and a wavelength grid can identify a lab, so other labs need its consent.
        """
        return self.sees_records_of(participation) or (
            self.compares and participation.shares_spectra
        )

    @cached_property
    def _known_people(self) -> set[UUID]:
        colleagues = Q(labs__in=[participation.lab for participation in self.own])
        people = User.objects.filter(colleagues | Q(coordinated_campaigns=self.campaign))
        return set(people.values_list("id", flat=True))


def campaign_viewpoint(user: Visitor, slug: str) -> Viewpoint:
    """Return the user's viewpoint in a campaign, or raise a 404 if they may not see it."""
    campaign = get_object_or_404(visible_campaigns(user), slug=slug)
    assert isinstance(user, User)  # no campaign is visible to anyone else
    return Viewpoint(user, campaign)


def coordinator_viewpoint(user: Visitor, slug: str) -> Viewpoint:
    """Return the user's viewpoint, or raise a 404 unless they coordinate the campaign."""
    viewpoint = campaign_viewpoint(user, slug)
    if not viewpoint.coordinates:
        raise Http404
    return viewpoint


def comparing_viewpoint(user: Visitor, slug: str) -> Viewpoint:
    """Return the user's viewpoint, or raise a 404 unless they may see labs side by side."""
    viewpoint = campaign_viewpoint(user, slug)
    if not viewpoint.compares:
        raise Http404
    return viewpoint


def sending_viewpoint(user: Visitor, slug: str) -> Viewpoint:
    """Return the user's viewpoint, or raise `PermissionDenied` if they represent no lab."""
    viewpoint = campaign_viewpoint(user, slug)
    if not viewpoint.represented:
        raise PermissionDenied(viewpoint.why_blind or "The campaign has no lab to send data for.")
    return viewpoint


def lab_viewpoint(user: Visitor, slug: str) -> Viewpoint:
    """Return the user's viewpoint, or raise `PermissionDenied` if none of their labs takes part."""
    viewpoint = campaign_viewpoint(user, slug)
    if not viewpoint.own:
        raise PermissionDenied("Only a member of a lab that takes part can do this.")
    return viewpoint
