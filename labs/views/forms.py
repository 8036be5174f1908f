"""The page that most changes are made on: one form, one button, and the way back."""

from collections.abc import Callable
from dataclasses import dataclass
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
    """The data to bind a form to. A form without fields is posted empty, and still bound."""
    return request.POST if request.method == "POST" else None


@dataclass(frozen=True)
class FormPage:
    title: str
    back: str
    viewpoint: Viewpoint | None = None
    """Puts the page into its campaign's frame."""
    intro: str = ""
    button: str = "Save"
    done: str = "Saved."
    template: str = "labs/form.html"

    def respond(
        self, request: HttpRequest, form: forms.Form, save: Callable[..., object]
    ) -> HttpResponse:
        """`save` gets the form's values by name. What it refuses is shown on the form."""
        if form.is_valid():
            with errors_shown_on(form):
                save(**form.cleaned_data)
                if self.done:
                    messages.success(request, self.done)
                return redirect(self.back)
        return self.show(request, form)

    def show(self, request: HttpRequest, form: forms.Form) -> HttpResponse:
        return render(
            request, self.template, {"form": form, "page": self, "viewpoint": self.viewpoint}
        )
