"""Who may talk to the designer: only a page that was opened by its own address, on this machine."""

import secrets

from aiohttp import web
from aiohttp.typedefs import Handler, Middleware

HOST = "127.0.0.1"
# In bytes. The largest design file fits, even if JSON writes each of its letters as a code.
LARGEST_REQUEST = 2**21

_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def guard(port: int, token: str) -> Middleware:
    """The token is the first part of every path.

    A foreign Host is a site that has pointed its own name at this machine, and a foreign Origin is another site's script.
    """
    hosts = {f"{name}:{port}" for name in (HOST, "localhost")} | ({HOST, "localhost"} if port == 80 else set())

    @web.middleware
    async def checked(request: web.Request, handler: Handler) -> web.StreamResponse:
        host = request.headers.get("Host", "").casefold()
        if host not in hosts or request.headers.get("Origin", f"http://{host}").casefold() != f"http://{host}":
            raise web.HTTPForbidden(text="The designer answers only its own page.")
        given = request.rel_url.raw_path.removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(given.encode(errors="replace"), token.encode()):
            raise web.HTTPForbidden(text="Open the whole address that geargen design printed.")
        if (request.content_length or 0) > LARGEST_REQUEST:
            raise web.HTTPRequestEntityTooLarge(LARGEST_REQUEST, request.content_length or 0)
        response = await handler(request)
        response.headers.update(_HEADERS)
        return response

    return checked
