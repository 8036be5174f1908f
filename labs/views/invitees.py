"""The view at which an invitation is accepted."""

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from labs.acceptance import accept, why_void
from labs.forms.accounts import AcceptanceForm, NewAccountForm
from labs.invitations import find_invitation
from labs.models import Invitation, User
from labs.views.forms import posted, shows_and_takes_form
from sitekit.pagekit.forms import errors_shown_on


@login_not_required
@sensitive_post_parameters()
@shows_and_takes_form
@never_cache
def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = find_invitation(secret)
    if invitation is None:
        return render(request, "labs/link_expired.html", status=404)
    if reason := why_void(invitation):
        return render(request, "labs/link_expired.html", {"reason": reason}, status=404)
    invited = User.objects.filter(email=invitation.email).first()
    if invited is None:
        return _join_with_new_account(request, invitation)
    if request.user != invited:
        # A link that someone copied must not open an existing account.
        context = {"invitation": invitation, "invited": invited}
        return render(request, "labs/join_signed_out.html", context)
    form = AcceptanceForm(posted(request), invitation=invitation, user=invited)
    if form.is_valid():
        with errors_shown_on(form):
            accept(invitation, invited, **form.cleaned_data)
            return redirect("home")
    return render(request, "labs/join.html", {"form": form, "invitation": invitation})


def _join_with_new_account(request: HttpRequest, invitation: Invitation) -> HttpResponse:
    form = NewAccountForm(posted(request), invited_email=invitation.email)
    if form.is_valid():
        with errors_shown_on(form):
            user = form.save(commit=False)
            accept(invitation, user)
            login(request, user, backend="django.contrib.auth.backends.ModelBackend")
            return redirect("home")
    context = {"form": form, "invitation": invitation, "is_new": True}
    return render(request, "labs/join.html", context)
