"""Requests that outlast a cut connection or a short rate limit, and say plainly why when they cannot.

urllib is used because it takes the proxy and the trusted certificates from the operating system, as a company needs.
"""

import ssl
import time
from collections.abc import Callable, Mapping
from email.message import Message
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from http.client import HTTPException, HTTPResponse, IncompleteRead, InvalidURL
from io import BytesIO
from typing import IO, Any, TypeVar
from urllib import request
from urllib.error import HTTPError, URLError
from urllib.parse import quote, urlsplit

from allocator.core.errors import DuosError, InputError
from allocator.core.limits import DOWNLOAD
from allocator.core.version import __version__
from allocator.core.words import counted
from allocator.files.archives import size_in_words

T = TypeVar("T")
TIMEOUT_SECONDS = 60
# The pause before each further try.
PAUSES = (1, 3, 9)
# GitHub asks for a minute where it names no time. A longer wait is left to the user.
LONGEST_WAIT = 60
_CHUNK_BYTES = 2**16
_PASSING = (408, 500, 502, 503, 504)
_NO_NETWORK = "Check the address and your connection. Behind a company proxy, set HTTPS_PROXY to its address."
_PROXY_LOGIN = "Set HTTPS_PROXY to http://USER:PASSWORD@HOST:PORT, or download the files in a browser and import them."


class DownloadError(DuosError):
    """Published data could not be fetched."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        # Only where the server's own refusal is the whole cause.
        self.status = status


class _Redirects(request.HTTPRedirectHandler):
    def redirect_request(
        self, req: request.Request, fp: IO[bytes], code: int, msg: str, headers: Any, newurl: str
    ) -> request.Request | None:
        if urlsplit(newurl).scheme not in ("https", urlsplit(req.full_url).scheme):
            fp.close()
            raise DownloadError(f"{shown(req.full_url)} redirects to {shown(newurl)}, which is not secure.")
        return super().redirect_request(req, fp, code, msg, headers, newurl)


def is_url(given: object) -> bool:
    return isinstance(given, str) and given.lower().startswith(("http://", "https://"))


def shown(url: str) -> str:
    """Without a login or a query, either of which may be a secret."""
    scheme, _, rest = url.partition("?")[0].rpartition("://")
    host, slash, path = rest.partition("/")
    return f"{scheme}{'://' * bool(scheme)}{host.rpartition('@')[2]}{slash}{path}"


class Client:
    """`tell` is given a sentence before each wait."""

    def __init__(self, tell: Callable[[str], None]) -> None:
        self._tell = tell
        self._opener = request.build_opener(_Redirects)

    def read(self, url: str, accept: str = "*/*") -> bytes:
        def whole(response: HTTPResponse) -> bytes:
            copy_body(response, content := BytesIO())
            return content.getvalue()

        return self.get(url, lambda: {"Accept": accept}, whole)

    def get(self, url: str, headers: Callable[[], Mapping[str, str]], take: Callable[[HTTPResponse], T]) -> T:
        """`headers` and `take` are called for each try, so that a download can go on from where it was cut."""
        address, pauses = _checked(url), list(PAUSES)
        while True:
            asked = request.Request(address, headers={"User-Agent": f"duos/{__version__}", **headers()})
            try:
                with self._opener.open(asked, timeout=TIMEOUT_SECONDS) as response:
                    return take(response)
            except HTTPError as error:
                with error:
                    problem, wait = _refusal(url, error)
            except (InvalidURL, UnicodeError):
                raise DownloadError(f"{shown(url)}, or the address of the proxy, is not valid.") from None
            except (URLError, HTTPException, ConnectionError, TimeoutError, ssl.SSLError) as error:
                problem, wait = _failure(url, error.reason if isinstance(error, URLError) else error), 0
            if not pauses:
                raise DownloadError(f"{problem} It was tried {len(PAUSES) + 1} times.")
            wait = max(wait, pauses.pop(0))
            self._tell(f"{problem} Trying again in {counted(wait, 'second')}.")
            time.sleep(wait)


def copy_body(response: HTTPResponse, target: IO[bytes]) -> None:
    while chunk := response.read1(_CHUNK_BYTES):
        target.write(chunk)
        if target.tell() > DOWNLOAD.member_bytes:
            raise DownloadError(f"{shown(response.url)} is larger than {size_in_words(DOWNLOAD.member_bytes)}.")
    # A read in parts ends quietly when the connection is cut.
    if response.length:
        raise IncompleteRead(b"", response.length)


def _checked(url: str) -> str:
    try:
        parts = urlsplit(url)
        usable = is_url(url) and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable:
        raise InputError(f"{shown(url)} is not a web address.")
    if "@" in parts.netloc:
        raise InputError(f"The address of {shown(url)} holds a login. Download the file in a browser and import it.")
    return quote(url, safe="%/:?#[]@!$&'()*+,;=")


def _refusal(url: str, error: HTTPError) -> tuple[str, int]:
    """What passes with time, and the seconds to wait. Raises for anything else."""
    status, where = error.code, _where(url)
    if status == HTTPStatus.PROXY_AUTHENTICATION_REQUIRED:
        raise DownloadError(f"The proxy wants a login before it will reach {where}. {_PROXY_LOGIN}")
    wait = _asked_wait(error.headers)
    if status == HTTPStatus.TOO_MANY_REQUESTS or (status == HTTPStatus.FORBIDDEN and wait is not None):
        problem, wait = f"The rate limit of {where} has been reached.", LONGEST_WAIT if wait is None else wait
    elif status in _PASSING:
        problem = f"{where} is not answering properly (HTTP {status})."
    else:
        raise DownloadError(f"{where} refused {shown(url)} (HTTP {status} {error.reason}).", status)
    if wait and wait > LONGEST_WAIT:
        raise DownloadError(f"{problem} Try again in {counted(-(-wait // 60), 'minute')}.")
    return problem, wait or 0


def _asked_wait(headers: Message) -> int | None:
    try:
        if after := headers.get("Retry-After", "").strip():
            return int(after) if after.isdecimal() else _seconds_until(parsedate_to_datetime(after).timestamp())
        if headers.get("X-RateLimit-Remaining") == "0":
            return _seconds_until(int(headers.get("X-RateLimit-Reset", "")))
    except (ValueError, OverflowError):
        return LONGEST_WAIT
    return None


def _seconds_until(moment: float) -> int:
    return max(int(moment - time.time()) + 1, 0)


def _failure(url: str, cause: object) -> str:
    """What may pass with time. Raises for anything else."""
    where = _where(url)
    if isinstance(cause, ssl.SSLCertVerificationError):
        raise DownloadError(
            f"The certificate of {where} is not trusted ({cause.verify_message}). If your company inspects secure "
            "traffic, set SSL_CERT_FILE to the file of its root certificate."
        )
    if "Tunnel connection failed: 407" in str(cause):
        raise DownloadError(f"The proxy wants a login before it will reach {where}. {_PROXY_LOGIN}")
    if "Tunnel connection failed" in str(cause):
        raise DownloadError(f"The proxy would not connect to {where} ({cause}). Ask for that site to be allowed.")
    if isinstance(cause, TimeoutError):
        return f"{where} did not answer within {TIMEOUT_SECONDS} seconds."
    cut = HTTPException | ConnectionError | ssl.SSLEOFError
    if isinstance(cause, cut) and not isinstance(cause, ConnectionRefusedError):
        return f"The connection to {where} was cut."
    raise DownloadError(f"Cannot reach {where}: {getattr(cause, 'strerror', None) or cause}. {_NO_NETWORK}")


def _where(url: str) -> str:
    parts = urlsplit(url)
    proxy = None if request.proxy_bypass(parts.netloc) else request.getproxies().get(parts.scheme)
    return parts.netloc + (f" (through the proxy {proxy.rpartition('@')[2]})" if proxy else "")
