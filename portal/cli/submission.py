"""The client of the API route for batches, written with the standard library alone."""

import io
import json
import secrets
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import quote, urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener

from portal.cli.paths import files_in
from sunconic.errors import InputError
from sunconic.readers import is_archive, unpack
from sunconic.tables.limits import ARCHIVE_MEMBERS, FILE_BYTES, UNPACKED_BYTES

_TIMEOUT_SECONDS = 300
_REFUSALS = {
    401: "the site does not accept the token. Make a new one there, under Account.",
    404: "there is no such campaign at this address, or your lab takes no part in it.",
}


class _NoRedirects(HTTPRedirectHandler):
    """A handler that follows no redirect, which would carry the token to wherever it points."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


def pack(paths: Sequence[Path]) -> bytes:
    """Return the files as one ZIP, so that the site checks them together and sees their folders."""
    packed, size_bytes = io.BytesIO(), 0
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (member for path in paths for member in _members(path)):
            if name in archive.NameToInfo:
                raise InputError(f"{name} is given twice. Name the folder that holds both.")
            archive.writestr(name, content)
            size_bytes += len(content)
            ARCHIVE_MEMBERS.check(len(archive.filelist), "the batch")
            UNPACKED_BYTES.check(size_bytes, "the batch")
        if not archive.filelist:
            raise InputError(f"{paths[0]} holds no files.")
    FILE_BYTES.check(packed.tell(), "the batch")
    return packed.getvalue()


def send(url: str, campaign: str, token: str, packed: bytes, fields: Mapping[str, Any]) -> Any:
    """Post the packed batch to the campaign, and return the site's decoded JSON answer."""
    if not url.startswith(("https://", "http://")):
        raise InputError(f"the site's address must start with https:// or http://, unlike {url}")
    if not (token.isascii() and token.isprintable()):
        raise InputError("the token holds characters that no token has. Copy it again.")
    boundary = secrets.token_hex(16)
    headers = {
        "Authorization": f"Token {token}",
        "Content-Type": f"multipart/form-data; boundary={boundary}",
    }
    route = f"{url.rstrip('/')}/api/v1/campaigns/{quote(campaign, safe='')}/batches/"
    try:
        request = Request(route, _multipart(boundary, packed, fields), headers)
        with build_opener(_NoRedirects).open(request, timeout=_TIMEOUT_SECONDS) as answer:
            return json.load(answer)
    except HTTPError as error:
        raise InputError(_refusal(error)) from None
    except json.JSONDecodeError:
        raise InputError(f"{url} does not answer as a Sunconic site does.") from None
    except (OSError, HTTPException, ValueError) as error:
        cause = getattr(error, "reason", error)
        raise InputError(f"{url} gave no answer: {cause}. It is safe to try again.") from None


def _members(path: Path) -> Iterator[tuple[str, bytes]]:
    top = path.resolve(strict=True)
    for file in files_in(top) if top.is_dir() else [top]:
        if not file.is_file():
            continue
        name = file.relative_to(top.parent).as_posix().encode(errors="replace").decode()
        FILE_BYTES.check(file.stat().st_size, name)
        content = file.read_bytes()
        try:
            inside = list(unpack(content, name)) if is_archive(content) else []
        except InputError:
            inside = []  # sent as it is, so that the site lists it among the files left out
        yield from [(f"{name}/{member}", data) for member, data in inside] or [(name, content)]


def _multipart(boundary: str, packed: bytes, fields: Mapping[str, Any]) -> bytes:
    parts = {f'name="{name}"': str(v).encode() for name, v in fields.items() if v is not None}
    parts['name="files"; filename="batch.zip"'] = packed
    body = b"".join(
        f"--{boundary}\r\nContent-Disposition: form-data; {names}\r\n\r\n".encode() + part + b"\r\n"
        for names, part in parts.items()
    )
    return body + f"--{boundary}--\r\n".encode()


def _refusal(error: HTTPError) -> str:
    if error.code in _REFUSALS:
        return _REFUSALS[error.code]
    if target := error.headers.get("Location"):
        moved = urlsplit(target)
        return f"the site has moved to {moved.scheme}://{moved.netloc}. If so, give that address."
    try:
        faults = json.load(error).items()
    except ValueError, AttributeError:
        return f"the site answered {error.code} {error.reason}. It is safe to try again."
    return " ".join(
        f"{field}: {' '.join(texts) if isinstance(texts, list) else texts}".removeprefix("detail: ")
        for field, texts in faults
    )
