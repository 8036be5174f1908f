"""The form renderer, number fields, and context managers that show validation errors."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest

from sunconic.errors import InputError


class Renderer(TemplatesSetting):
    form_template_name = "pagekit/form.html"
    field_template_name = "pagekit/field.html"


class NumberField(forms.FloatField):
    """A float field that accepts a decimal comma or point, whatever the browser's language."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "class": "number"})

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            value = value.strip().replace(",", ".").replace("−", "-")
        return super().to_python(value)

    def prepare_value(self, value: Any) -> Any:
        return f"{value:.10g}" if isinstance(value, float) else value


class PercentField(NumberField):
    """A field entered in percent and cleaned to a fraction. Its limits are fractions too."""

    def to_python(self, value: Any) -> Any:
        percent = super().to_python(value.rstrip("% ") if isinstance(value, str) else value)
        return None if percent is None else round(percent / 100, 12)

    def prepare_value(self, value: Any) -> Any:
        return super().prepare_value(value * 100 if isinstance(value, float) else value)


@contextmanager
def errors_shown_on(form: forms.BaseForm) -> Iterator[None]:
    """Catch the block's `ValidationError` or `InputError` and add it to the form's errors.

    An error that names a field of the form is shown beside that field.
    """
    try:
        yield
    except InputError as error:
        form.add_error(None, str(error))
    except ValidationError as error:
        by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        for field, texts in by_field.items():
            form.add_error(field if field in form.fields else None, ValidationError(texts))


@contextmanager
def outcome_shown(request: HttpRequest, success: str) -> Iterator[None]:
    """Report the block's success or `ValidationError` as a message on the next page.

    For a button that has no form to return to.
    """
    try:
        yield
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
    else:
        messages.success(request, success)
