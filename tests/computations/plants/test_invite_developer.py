import pytest
from django.core.management import CommandError, call_command

from labs.models import User


def test_an_invited_developer_sets_a_password_and_gets_no_role(db, client, capsys):
    call_command("invite_developer", "Developer@example.org")
    form = client.get(capsys.readouterr().out.strip()).url
    client.post(form, dict.fromkeys(("new_password1", "new_password2"), "correct horse battery"))
    user = User.objects.get(email="developer@example.org")
    assert user.check_password("correct horse battery")
    assert (user.is_coordinator, user.is_staff) == (False, False)
    with pytest.raises(CommandError, match="has an account already"):
        call_command("invite_developer", "developer@example.org")
