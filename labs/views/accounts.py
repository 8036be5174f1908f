"""Views for signing in, the account's page and passwords."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse, reverse_lazy
from django.utils.decorators import method_decorator
from django.views.decorators.debug import sensitive_post_parameters

from labs.forms.accounts import ChangedPasswordForm, NameForm, NewPasswordForm, SignInForm
from labs.forms.labs import AddressForm
from labs.models import User
from labs.passwords import mail_reset_link, shut_out_earlier_holder
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.visibility import SignedInRequest


@method_decorator(shows_and_takes_form, name="dispatch")
class SignIn(auth.LoginView):
    form_class = SignInForm
    template_name = "labs/sign_in.html"


@shows_and_takes_form
def account(request: SignedInRequest) -> HttpResponse:
    form = NameForm(posted(request), initial={"name": request.user.name})
    page = FormPage("Account", reverse("account"), template="labs/account.html")
    return page.respond(request, form, User.objects.filter(id=request.user.id).update)


@sensitive_post_parameters()
@shows_and_takes_form
def change_password(request: SignedInRequest) -> HttpResponse:
    form = ChangedPasswordForm(request.user, posted(request))
    done = "The password is changed, and your other browsers are signed out."
    page = FormPage("Change your password", reverse("account"), done=done)
    return page.respond(request, form, lambda **_: update_session_auth_hash(request, form.save()))


@login_not_required
@shows_and_takes_form
def ask_for_reset(request: HttpRequest) -> HttpResponse:
    if not settings.SENDS_MAIL:
        return render(request, "labs/reset_without_mail.html")
    page = FormPage(
        "Reset your password",
        reverse("login"),
        button="Send me a link",
        done="If this address has an account, a link is on its way to it.",
    )
    return page.respond(request, AddressForm(posted(request)), mail_reset_link)


@method_decorator(shows_and_takes_form, name="dispatch")
class SetNewPassword(auth.PasswordResetConfirmView):
    form_class = NewPasswordForm
    template_name = "labs/new_password.html"
    success_url = reverse_lazy("login")

    @transaction.atomic
    def form_valid(self, form: Any) -> HttpResponse:
        shut_out_earlier_holder(form.user)
        messages.success(self.request, "Sign in with your new password.")
        return super().form_valid(form)
