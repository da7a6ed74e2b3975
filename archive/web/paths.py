"""Station codes in addresses. A code may hold any character, a slash among them."""

from urllib.parse import quote, unquote

from starlette.types import Scope


def station_path(code: str) -> str:
    """The station's page. Its data are under the same path after `/api/v1`."""
    return f"/stations/{quote(code, safe='')}"


def routed_path(scope: Scope) -> str:
    """The decoded path, but with `/` and `%` inside a segment still escaped."""
    raw: bytes = scope.get("raw_path") or quote(scope["path"]).encode()
    segments = map(unquote, raw.partition(b"?")[0].split(b"/"))
    return "/".join(each.replace("%", "%25").replace("/", "%2F") for each in segments)
