import pytest
from django.core import mail

from portal.mailer import mailer_from


@pytest.fixture
def mailer(settings):
    """Django's backend for a URL. Making one opens no connection."""

    def configured(url):
        settings.MAILERS = {"default": mailer_from(url, timeout_s=7)}
        return mail.mailers.default

    return configured


def send_greeting():
    return mail.EmailMessage("Hello", "Text", to=["a@example.org"]).send()


@pytest.mark.parametrize(
    ("url", "port", "use_tls", "use_ssl"),
    [
        ("smtp://mail.example.org", 25, False, False),
        ("smtp://mail.example.org:2525?EMAIL_USE_TLS=1", 2525, True, False),
        ("smtp://mail.example.org?email_use_ssl=1", 465, False, True),
        ("smtp+tls://mail.example.org:587", 587, True, False),
        ("smtp+tls://mail.example.org", 25, True, False),
        ("smtps://mail.example.org:587/?unknown=1", 587, True, False),
        ("smtp+ssl://mail.example.org", 465, False, True),
    ],
)
def test_a_url_sets_the_server_and_its_encryption(mailer, url, port, use_tls, use_ssl):
    smtp = mailer(url)
    assert (smtp.host, smtp.port, smtp.timeout) == ("mail.example.org", port, 7)
    assert (smtp.use_tls, smtp.use_ssl) == (use_tls, use_ssl)


def test_a_name_and_password_are_decoded(mailer):
    smtp = mailer("smtp+tls://me%40example.org:a%2Fb+c@mail.example.org:587")
    assert (smtp.username, smtp.password) == ("me@example.org", "a/b+c")


def test_mail_can_go_to_a_folder(mailer, tmp_path):
    mailer(f"filemail:///{tmp_path}")
    send_greeting()
    (file,) = tmp_path.iterdir()
    assert "Subject: Hello" in file.read_text()


@pytest.mark.parametrize(
    ("scheme", "is_printed", "kept"),
    [("consolemail", True, 0), ("memorymail", False, 1), ("dummymail", False, 0)],
)
def test_mail_can_be_printed_kept_or_dropped(mailer, capsys, mailoutbox, scheme, is_printed, kept):
    mailer(f"{scheme}://")
    assert send_greeting() == 1
    assert ("Subject: Hello" in capsys.readouterr().out, len(mailoutbox)) == (is_printed, kept)


def test_without_a_url_no_server_is_tried(mailer):
    with pytest.raises(mail.InvalidMailer, match="host"):
        mailer("")
