"""Views that list, create and revoke a user's API tokens."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from labs.forms.accounts import TokenForm
from labs.tokens import create_token
from labs.views.forms import shows_and_takes_form
from labs.visibility import SignedInRequest


@never_cache
@shows_and_takes_form
def tokens(request: SignedInRequest) -> HttpResponse:
    form, new_key = TokenForm(request.POST or None), None
    if form.is_valid():
        new_key = create_token(
            request.user,
            form.cleaned_data["name"],
            read_only=form.cleaned_data["read_only"],
            expires_at=form.expires_at(),
        )
        form = TokenForm()
    in_force = request.user.tokens.filter(revoked_at=None)
    return render(
        request, "labs/tokens.html", {"form": form, "new_key": new_key, "tokens": in_force}
    )


@require_POST
def revoke_token(request: SignedInRequest, token_id: UUID) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, id=token_id)
    token.revoked_at = timezone.now()
    token.save(update_fields=["revoked_at"])
    messages.success(request, f"“{token.name}” no longer works.")
    return redirect("tokens")
