"""What keeps other sites out: the Host, the Origin, and the headers that bind a browser."""

import json
from collections.abc import Mapping
from ipaddress import ip_address

from aiohttp import web

from remate.config.settings import NetworkSettings
from remate.engine.refusal import Refusal

HEADERS: Mapping[str, str] = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_OTHER_SITE = Refusal("origin", "this request does not come from the console's own page", "5.024")


def refuse(kind: type[web.HTTPError], refusal: Refusal) -> web.HTTPError:
    body = json.dumps({"code": refusal.code, "error": str(refusal)})
    return kind(text=body, content_type="application/json")


def check_host(request: web.Request, network: NetworkSettings) -> None:
    """Another site can point its own name at this port. It cannot do that with an address or our names."""
    host = request.headers.get("Host", "").lower()
    name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
    if name in (known.lower() for known in ("localhost", network.host, *network.http_names)):
        return
    try:
        ip_address(name)
    except ValueError:
        sentence = "the console does not answer to this host name; add it to network.http_names"
        raise refuse(web.HTTPMisdirectedRequest, Refusal("host", sentence, "5.024")) from None


def check_origin(request: web.Request) -> None:
    """A proxy may have taken TLS off, so either scheme will do."""
    host = request.headers.get("Host", "").lower()
    if request.headers.get("Origin", "").lower() not in (f"http://{host}", f"https://{host}"):
        raise refuse(web.HTTPForbidden, _OTHER_SITE)
