"""Who may use the workbench: only the browser that was given its address."""

from hmac import compare_digest

from flask import Flask, Response, abort, request

_LOCAL_NAMES = ("127.0.0.1", "localhost")
_HEADERS = {
    # A run's page, which a month's page includes, places things by `style` attributes.
    "Content-Security-Policy": (  # Not a message.
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self';"
        " connect-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def guard(site: Flask, token: str, port: int) -> None:
    """Refuse each request that lacks the token, names another host or comes from another site."""
    cookie = f"orem-{port}"  # A host's cookies are shared by all its ports.
    hosts = {f"{name}:{port}" for name in _LOCAL_NAMES} | set(_LOCAL_NAMES if port == 80 else ())

    def is_token(given: str) -> bool:
        return compare_digest(given.encode(errors="replace"), token.encode())

    def admit() -> None:
        host = request.headers.get("Host", "").lower()
        origin = request.headers.get("Origin")
        if host not in hosts or origin not in (None, f"http://{host}"):
            abort(403)
        if is_token(request.args.get("token", "")):
            return
        # To a browser, another port of this machine is the same site, and gets the cookie sent.
        is_from_here = request.headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
        if not (is_from_here and is_token(request.cookies.get(cookie, ""))):
            abort(403)

    def finish(response: Response) -> Response:
        response.headers.update(_HEADERS)
        if response.status_code != 403 and is_token(request.args.get("token", "")):
            response.set_cookie(cookie, token, httponly=True, samesite="Strict")
        return response

    site.before_request(admit)
    site.after_request(finish)
