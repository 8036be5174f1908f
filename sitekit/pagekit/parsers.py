"""The API's JSON parser. It is apart from `api`, since DRF's views load it on import."""

from typing import Any

from rest_framework import exceptions, parsers


class JsonParser(parsers.JSONParser):
    def parse(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().parse(*args, **kwargs)
        except RecursionError:
            raise exceptions.ParseError("The JSON is nested too deeply.") from None
