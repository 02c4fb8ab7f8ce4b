"""One connection to NATS. After any failure it moves on to the next of the configured servers."""

import asyncio
import random
import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import nats.errors
from nats.aio.client import Client

from remate.config.errors import ConfigError
from remate.config.settings import Configuration, JournalSettings

PAUSE_SECONDS = 0.1  # between attempts
_CONNECT_SECONDS = 2


class Unavailable(OSError):
    """NATS gave no answer, or cannot serve now. What was asked may have been done all the same."""


class Bus:
    def __init__(self, configuration: Configuration, patience: float) -> None:
        """`patience` is the seconds that an answer may take."""
        self.settings = configuration.settings.journal
        self.patience = patience
        self.max_payload = 0  # known once it has connected
        self._password = configuration.nats_password
        self._tls = _load_tls(self.settings)
        self._turn = random.randrange(len(self.settings.nats))
        self._client: Client | None = None
        self._closing: set[asyncio.Task[None]] = set()
        self._last_error: Exception | None = None

    @asynccontextmanager
    async def client(self) -> AsyncIterator[Client]:
        """A frozen or cut-off server keeps its socket open, so every failure gives the connection up."""
        server = self.settings.nats[self._turn % len(self.settings.nats)]
        try:
            if self._client is None:
                self._client = Client()
                await self._connect(self._client, server)
            yield self._client
        except (OSError, nats.errors.Error) as error:
            cause = self._last_error or error
            self._turn += 1
            self._drop()
            if not self.max_payload and _is_refusal(cause):
                mend = "Check journal.nats_user, its password, and the certificates"
                raise ConfigError(f"cannot use {server}: {cause}. {mend}.") from None
            raise Unavailable(f"{server}: {str(cause) or 'no answer in time'}") from None

    async def close(self) -> None:
        self._drop()
        await asyncio.gather(*self._closing)

    async def _connect(self, client: Client, server: str) -> None:
        await client.connect(
            server,
            error_cb=self._note_error,
            name=self.settings.nats_name,
            allow_reconnect=False,
            max_reconnect_attempts=1,
            reconnect_time_wait=0,
            connect_timeout=_CONNECT_SECONDS,
            flush_timeout=self.patience,
            tls=self._tls,
            user=self.settings.nats_user,
            password=self._password.value if self._password else None,
        )
        self.max_payload, self._last_error = client.max_payload, None

    async def _note_error(self, error: Exception) -> None:
        self._last_error = error

    def _drop(self) -> None:
        client, self._client, self._last_error = self._client, None, None
        if client is not None:
            task = asyncio.create_task(_close(client))
            self._closing.add(task)
            task.add_done_callback(self._closing.discard)


async def _close(client: Client) -> None:
    with suppress(OSError, RuntimeError, nats.errors.Error):
        await asyncio.wait_for(client.close(), _CONNECT_SECONDS)


def _is_refusal(error: Exception) -> bool:
    is_untrusted = isinstance(error, ssl.SSLCertVerificationError | nats.errors.SecureConnWantedError)
    return is_untrusted or "authorization" in str(error).lower()


def _load_tls(settings: JournalSettings) -> ssl.SSLContext | None:
    if not (settings.nats_ca_file or settings.nats_certificate):
        return None
    try:
        context = ssl.create_default_context(cafile=settings.nats_ca_file)
        if settings.nats_certificate:
            context.load_cert_chain(settings.nats_certificate, settings.nats_key, password="")
    except OSError as error:
        raise ConfigError(
            f"the TLS files for NATS cannot be used ({error}). journal.nats_ca_file and nats_certificate "
            "must be PEM certificates, and nats_key an unencrypted key."
        ) from None
    return context
