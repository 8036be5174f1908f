"""Forms for signing in, accepting an invitation, passwords and API tokens."""

from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.contrib.auth.forms import (
    AuthenticationForm,
    BaseUserCreationForm,
    PasswordChangeForm,
    SetPasswordForm,
)
from django.utils import timezone

from labs.forms.labs import with_members
from labs.models import Invitation, Lab, Role, User

PASSWORD_RULES = "At least 10 characters, and not a common password."


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "The e-mail address or the password is wrong.",
    }


class NewAccountForm(BaseUserCreationForm[User]):
    class Meta:
        model = User
        fields = ["email", "name"]

    def __init__(self, *args: Any, invited_email: str, **kwargs: Any) -> None:
        super().__init__(*args, initial={"email": invited_email}, **kwargs)
        self.fields["email"].disabled = bool(invited_email)
        self.fields["name"].label = "Your name"
        self.fields["password1"].help_text = PASSWORD_RULES
        self.fields["password2"].help_text = ""

    def clean_email(self) -> str:
        return self.cleaned_data["email"].lower()


class AcceptanceForm(forms.Form):
    """The form by which an existing user accepts an invitation, and chooses the lab to bring.

    No lab is preselected, since the choice decides who sees the lab's data.
    """

    own_lab = forms.ChoiceField(label="Take part as", widget=forms.RadioSelect)

    def __init__(self, *args: Any, invitation: Invitation, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.labs = {str(lab.id): lab for lab in user.labs.prefetch_related("members")}
        own_lab: Any = self.fields["own_lab"]
        own_lab.choices = [
            *((key, with_members(lab)) for key, lab in self.labs.items()),
            ("new", f"A new lab, {invitation.lab_name}, with you as its only member"),
        ]
        if invitation.role != Role.LAB or not self.labs:
            del self.fields["own_lab"]

    def clean_own_lab(self) -> Lab | None:
        return self.labs.get(self.cleaned_data["own_lab"])


class NameForm(forms.Form):
    name = forms.CharField(label="Your name", max_length=150, required=False)


class NewPasswordForm(SetPasswordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = PASSWORD_RULES
        self.fields["new_password2"].help_text = ""


class ChangedPasswordForm(NewPasswordForm, PasswordChangeForm):
    pass


class OwnPasswordForm(forms.Form):
    password = forms.CharField(
        label="Your password",
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "current-password"}),
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError("This is not your password.")


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="What will use it, such as “upload script”.")
    lifetime_days = forms.TypedChoiceField(
        label="Expires",
        coerce=int,
        initial=365,
        choices=[(30, "In 30 days"), (365, "In a year"), (0, "Never")],
    )
    read_only = forms.BooleanField(required=False, label="Read-only: it cannot upload")

    def expires_at(self) -> datetime | None:
        days = self.cleaned_data["lifetime_days"]
        return timezone.now() + timedelta(days=days) if days else None
