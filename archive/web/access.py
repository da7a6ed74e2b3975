"""Who may ask: this machine, whoever has the token, or everyone."""

import base64
import hmac
import ipaddress
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from archive.errors import UsageError
from archive.web.errors import Refusal

TOKEN_VARIABLE = "METOCEAN_TOKEN"

_SHORTEST_TOKEN = 16
_HOST = re.compile(r"(?:\[([0-9a-fA-F:.]+)\]|([\w.-]+))(?::\d*)?", re.ASCII)


def is_loopback(host: str) -> bool:
    """By its spelling alone: whoever owns any other name can point it at this machine."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() in ("localhost", "localhost.")


@dataclass(frozen=True)
class Access:
    token: str | None = field(default=None, repr=False)
    public: bool = False

    def check(self, headers: Mapping[str, str]) -> None:
        """Refuses a request that may not be answered."""
        if self.token is not None:
            given = _given_token(headers.get("authorization", ""))
            if not hmac.compare_digest(given, self.token.encode()):
                raise Refusal(
                    401,
                    "This service needs its token: as the password, with any user name, or in "
                    "the header `Authorization: Bearer TOKEN`.",
                    {"WWW-Authenticate": 'Basic realm="metocean", charset="UTF-8"'},
                )
        named = _HOST.fullmatch(headers.get("host", ""))
        if not named:
            raise Refusal(400, "The Host header is missing, or names no host.")
        if not (self.public or self.token or is_loopback(named[1] or named[2])):
            raise Refusal(
                400,
                "The Host header must name this machine, as localhost or 127.0.0.1. To answer "
                "under another name, start the service with a token or with --public.",
            )


def access_for(host: str, token: str | None, public: bool) -> Access:
    """The rules for a service that listens on `host`. Refuses to be open by mistake."""
    if token is not None and public:
        raise UsageError(
            f"--public lets everyone in, and a token only some. Drop it, or unset {TOKEN_VARIABLE}."
        )
    if token is not None and not re.fullmatch(f"[!-~]{{{_SHORTEST_TOKEN},}}", token):
        raise UsageError(
            f"A token needs at least {_SHORTEST_TOKEN} ASCII characters, and no space. "
            "`openssl rand -hex 16` makes one."
        )
    if token is None and not public and not is_loopback(host):
        raise UsageError(
            f'On "{host}" other machines could read the whole archive. Put a token in '
            f"{TOKEN_VARIABLE}, or give --public to let everyone read it."
        )
    return Access(token, public)


def _given_token(authorization: str) -> bytes:
    scheme, _, given = authorization.partition(" ")
    if scheme.lower() == "basic":
        try:
            return base64.b64decode(given).partition(b":")[2]
        except ValueError:
            return b""
    return given.strip().encode() if scheme.lower() == "bearer" else b""
