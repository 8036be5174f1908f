from tests.support.fields import published, quick_fields  # noqa: F401
