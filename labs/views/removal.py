"""The views that delete a campaign and close an account. Each says first what will go."""

from django.conf import settings
from django.contrib.auth import logout
from django.http import HttpResponse
from django.urls import reverse
from django.views.decorators.debug import sensitive_post_parameters

from labs import account_closing, removal
from labs.forms.accounts import OwnPasswordForm
from labs.forms.labs import DeletionForm
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.visibility import SignedInRequest, coordinator_viewpoint


@shows_and_takes_form
def delete_campaign(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    campaign = viewpoint.campaign
    data = removal.data_in(campaign)
    page = FormPage(
        "Delete the campaign",
        campaign.get_absolute_url(),
        viewpoint,
        button="Delete it for good",
        done=f"“{campaign}” is deleted.",
        template="labs/delete_campaign.html",
        refusal=removal.why_not_deletable(campaign, viewpoint.user),
        onward=reverse("home"),
        is_final=True,
        context={
            "data": data,
            "sends_mail": settings.SENDS_MAIL,
            "has_members": campaign.participations.exclude(lab__members=None).exists(),
        },
    )
    form = DeletionForm(posted(request), slug=slug, holds_data=bool(data))
    return page.respond(request, form, lambda **_: removal.delete_campaign(campaign, request.user))


@sensitive_post_parameters()
@shows_and_takes_form
def close_account(request: SignedInRequest) -> HttpResponse:
    def close(**_: str) -> None:
        account_closing.close_account(request.user)
        logout(request)

    page = FormPage(
        "Close your account",
        reverse("account"),
        button="Close it for good",
        done="Your account is closed.",
        template="labs/close_account.html",
        refusal="\n".join(account_closing.obstacles_to_closing(request.user)),
        onward=reverse("home"),
        is_final=True,
        context={"labs_left_empty": account_closing.labs_left_empty(request.user)},
    )
    return page.respond(request, OwnPasswordForm(posted(request), user=request.user), close)
