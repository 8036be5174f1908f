"""The generic form page on which most changes are made."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from labs.visibility import Viewpoint
from sitekit.pagekit.forms import errors_shown_on

shows_and_takes_form = require_http_methods(["GET", "HEAD", "POST"])


def posted(request: HttpRequest) -> Any:
    """Return the POST data to bind a form to, or None for another method.

    Unlike `request.POST or None`, this binds a form without fields, which is posted empty.
    """
    return request.POST if request.method == "POST" else None


@dataclass(frozen=True)
class FormPage:
    """A page with one form, one button, and the URL `back` to return to."""

    title: str
    back: str
    viewpoint: Viewpoint | None = None
    """The user's viewpoint, if the page is to be shown within its campaign's layout."""
    intro: str = ""
    button: str = "Save"
    done: str = "Saved."
    template: str = "labs/form.html"
    context: Mapping[str, Any] = field(default_factory=dict)
    refusal: str | None = None
    """Why the form would be refused, whatever it said. The page then shows this in its place."""
    onward: str = ""
    """The URL to go to after saving, if not `back`."""
    is_final: bool = False
    """Whether the button destroys something for good."""

    def respond(
        self, request: HttpRequest, form: forms.Form, save: Callable[..., object]
    ) -> HttpResponse:
        """Pass a valid form's values to `save` by name and redirect, or else show the form.

        A `ValidationError` or `InputError` from `save` is shown on the form.
        """
        if self.refusal and form.is_bound:
            form.add_error(None, self.refusal)
        if form.is_valid():
            with errors_shown_on(form):
                save(**form.cleaned_data)
                if self.done:
                    messages.success(request, self.done)
                return redirect(self.onward or self.back)
        return self.show(request, form)

    def show(self, request: HttpRequest, form: forms.Form) -> HttpResponse:
        context = {"form": form, "page": self, "viewpoint": self.viewpoint, **self.context}
        return render(request, self.template, context)
