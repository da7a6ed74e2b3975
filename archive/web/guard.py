"""What every request passes before it reaches a route, and every answer on its way out."""

from fastapi import Request
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from archive.web.access import Access
from archive.web.errors import Refusal, error_response
from archive.web.paths import routed_path

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)

# Each stands unless the route has set its own.
_HEADERS = {
    "Content-Security-Policy": CONTENT_SECURITY_POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "private, no-cache",
}
_LONGEST_ADDRESS = 8000  # bytes


class Guard:
    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app, self._access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        # HEAD is routed as GET. The server still knows it for HEAD, and sends no body.
        method = "GET" if scope["method"] == "HEAD" else scope["method"]
        request = Request({**scope, "path": routed_path(scope), "method": method})
        answer = self._app
        try:
            self._check(request)
        except Refusal as refusal:
            answer = error_response(request, refusal)
        await answer(request.scope, receive, send_guarded)

    def _check(self, request: Request) -> None:
        self._access.check(request.headers)
        if request.method != "GET":
            raise Refusal(405, "This service only reads: use GET.", {"Allow": "GET, HEAD"})
        if len(request.scope["path"]) + len(request.scope["query_string"]) > _LONGEST_ADDRESS:
            raise Refusal(414, f"The address is longer than {_LONGEST_ADDRESS:,} characters.")
