"""What a URI names. Editors spell the same one in several ways."""

import os
import re
import sys
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

from inseam.source.files import real_path

_URI = re.compile(r"(?:([^:/?#]+):)?(?://([^/?#]*))?([^?#]*)(?:\?([^#]*))?")  # RFC 3986, B
_DRIVE = re.compile(r"/?([A-Za-z])[:|](?=/|$)")
_ON_WINDOWS = sys.platform == "win32"
# A name on Linux need not be UTF-8.
_UNDECODABLE = "surrogateescape"
# Nothing can be stored below this, so a place there is never read or written.
_NOWHERE = real_path(Path(os.devnull))


class Address(NamedTuple):
    """The decoded parts of a URI. The path of a file on a Windows drive starts like `c:/`."""

    scheme: str
    host: str
    path: str
    query: str

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    @property
    def of_windows(self) -> bool:
        return self.scheme == "file" and bool(self.host or _DRIVE.match(self.path))

    @property
    def key(self) -> "Address":
        """The same for every spelling. Windows ignores case."""
        return self._replace(path=self.path.lower()) if self.of_windows else self

    def file_name(self, windows: bool = _ON_WINDOWS) -> str | None:
        """None unless it is a file of this system: drives and shares mean nothing on Linux."""
        if self.scheme != "file" or self.of_windows != windows or "\0" in self.path:
            return None
        return f"//{self.host}{self.path}" if self.host else self.path


def address_of(uri: str) -> Address:
    parts = _URI.match(uri)
    assert parts, "every part is optional"
    scheme, host, path, query = (unquote(part, errors=_UNDECODABLE) for part in parts.groups(""))
    scheme, host = scheme.lower(), host.lower()
    if scheme == "file":
        if _DRIVE.fullmatch(host):  # file://C:/work
            host, path = "", host + path
        elif not host and re.match("//[^/]", path):  # file:////server/share
            server, slash, rest = path[2:].partition("/")
            host, path = server.lower(), slash + rest
        host = "" if host == "localhost" else host
        if not host and (drive := _DRIVE.match(slashed := path.replace("\\", "/"))):
            path = f"{drive[1].lower()}:{slashed[drive.end() :] or '/'}"
    return Address(scheme, host, path, query)


def path_of(uri: str) -> Path | None:
    """The file of this system that the URI names, if any."""
    name = address_of(uri).file_name()
    return Path(name) if name and Path(name).is_absolute() else None


def place_of(uri: str) -> Path:
    """Its path, or else a stand-in with the same name, beside those of the URI's siblings."""
    if path := path_of(uri):
        return path
    address = address_of(uri)
    folder = address.key._replace(path=address.key.path.rpartition("/")[0])
    name = address.name.replace("\0", "\ufffd")
    return _NOWHERE / quote(repr(folder), safe="") / (name if name.strip(".") else "_")


def is_stand_in(place: Path) -> bool:
    return place.is_relative_to(_NOWHERE)


def uri_near(path: Path, known: str) -> str | None:
    """The URI of `path` in the spelling of `known`, if it lies in or below that file's folder."""
    folder = place_of(known).parent
    if not path.is_relative_to(folder) or "?" in known:
        return None
    relative = path.relative_to(folder).as_posix()
    uri = f"{known.rpartition('/')[0]}/{quote(relative, errors=_UNDECODABLE)}"
    return uri if place_of(uri) == path else None
