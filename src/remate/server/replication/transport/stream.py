"""A JetStream stream with one writer at a time. It is read without consumers, so a reader leaves no state."""

import asyncio
import base64
import secrets
import time
from typing import Any, NamedTuple

import msgspec
from nats.aio.msg import Msg

from remate.config.errors import ConfigError
from remate.server.replication.transport.bus import PAUSE_SECONDS, Bus, Unavailable
from remate.server.replication.transport.entries import Entry, Part, cut, read_part

_PART_BYTES = 512 * 1024
_ROOM_FOR_HEADERS = 512
_BATCH = {"batch": 500, "max_bytes": 4 * 1024 * 1024}

# JetStream's err_code
_NO_MESSAGE = 10037
_NO_STREAM = 10059
_WRONG_LAST_SEQUENCE = 10071
_NOT_A_CLUSTER = 10074


class Fenced(OSError):
    def __init__(self) -> None:
        super().__init__("another node has taken over")


class Stored(NamedTuple):
    seq: int
    subject: str
    data: bytes
    pending: int = 0  # later messages on the topic when this one was read

    @property
    def part(self) -> Part:
        try:
            return read_part(self.data)
        except msgspec.DecodeError:
            raise ConfigError(
                f"message {self.seq} on {self.subject} is not Remate's. Let only the exchange publish there."
            ) from None


class Stream:
    def __init__(self, bus: Bus, kind: str) -> None:
        self.bus = bus
        self.name = f"{bus.settings.nats_name}_{kind}"
        self.seq = 0  # of the last message that this node has written or taken in
        self._prefix = f"{bus.settings.nats_name}.{kind}."
        self._writer = secrets.token_hex(8)

    async def prepare(self) -> None:
        """Makes the stream if it is new, and refuses one that could lose what it has acknowledged."""
        wanted = {"storage": "file", "retention": "limits", "discard": "new", "max_age": 0}
        wanted |= {"max_msgs_per_subject": -1, "allow_direct": True}
        wanted |= {"num_replicas": self.bus.settings.replicas}
        info = await self._ask("INFO", {}, _NO_STREAM)
        if "error" in info:
            config = {"name": self.name, "subjects": [f"{self._prefix}*"], **wanted}
            info = await self._ask("CREATE", config, _NOT_A_CLUSTER)
        if "error" in info:
            raise ConfigError("journal.replicas: this NATS server is in no cluster; make one, or write 1.")
        for key, value in wanted.items():
            if (found := info["config"].get(key)) != value:
                raise ConfigError(
                    f"the NATS stream {self.name} has {key} = {found}, and the journal needs {value}. "
                    "Edit the stream, or check journal.replicas and journal.nats_name."
                )

    async def last_seq(self) -> int:
        """The leader's word. While there is no leader, it raises Unavailable."""
        info = await self._ask("INFO", {})
        if self.bus.settings.replicas > 1 and not info.get("cluster", {}).get("leader"):
            async with self.bus.client():
                raise Unavailable(f"{self.name} has no leader")
        return int(info["state"]["last_seq"])

    async def last(self, topic: str) -> Stored | None:
        subject = self._prefix + topic
        message = (await self._ask("MSG.GET", {"last_by_subj": subject}, _NO_MESSAGE)).get("message")
        return Stored(message["seq"], subject, base64.b64decode(message["data"])) if message else None

    async def read(self, topic: str, after: int) -> list[Stored]:
        """Some of the next messages. Any replica may answer: it has only what is committed, but may lag."""
        request = msgspec.json.encode({"seq": after + 1, "next_by_subj": self._prefix + topic, **_BATCH})
        found: list[Stored] = []
        async with self.bus.client() as client:
            answers: asyncio.Queue[Msg] = asyncio.Queue()
            inbox = await client.subscribe(client.new_inbox(), cb=answers.put)
            await client.publish(f"$JS.API.DIRECT.GET.{self.name}", request, inbox.subject)
            while True:
                async with asyncio.timeout(self.bus.patience):
                    message = await answers.get()
                headers = message.headers or {}
                if "Status" in headers:
                    break
                seq, pending = int(headers["Nats-Sequence"]), int(headers["Nats-Num-Pending"])
                found.append(Stored(seq, headers["Nats-Subject"], message.data, pending))
            await inbox.unsubscribe()
            if headers["Status"] not in ("204", "404"):  # the end of the batch; nothing there
                raise Unavailable(f"{self.name} cannot be read (status {headers['Status']})")
        return found

    async def append(self, topic: str, entry: Entry, seconds: float) -> None:
        """Returns once a majority of the replicas has it. Raises Fenced if another has written since `seq`.

        Each part waits for the one before: a second in flight could follow a rival's message and be taken.
        """
        for data in cut(entry, self._writer, min(self.bus.max_payload - _ROOM_FOR_HEADERS, _PART_BYTES)):
            give_up = time.monotonic() + seconds
            while True:
                try:
                    await self._publish(topic, data)
                    break
                except Unavailable:
                    if time.monotonic() >= give_up:
                        raise
                    await asyncio.sleep(PAUSE_SECONDS)

    async def trim(self, topic: str, before: int) -> None:
        if before > 1:  # to JetStream, 0 means everything
            await self._ask("PURGE", {"filter": self._prefix + topic, "seq": before})

    async def _publish(self, topic: str, data: bytes) -> None:
        """Safe to repeat after an unknown outcome: the fence refuses the copy, and we find the first."""
        fence = {"Nats-Expected-Last-Sequence": str(self.seq)}
        answer = await self._request(self._prefix + topic, data, _WRONG_LAST_SEQUENCE, fence)
        if "error" not in answer:
            is_ours = answer["seq"] == self.seq + 1
        elif following := await self.read("*", self.seq):
            is_ours = (following[0].seq, following[0].data) == (self.seq + 1, data)
        else:
            raise Unavailable(f"{self.name}: {answer['error']['description']}, and {self.seq} was expected")
        if not is_ours:
            raise Fenced
        self.seq += 1

    async def _ask(self, verb: str, request: dict[str, Any], allowed: int = 0) -> dict[str, Any]:
        subject = f"$JS.API.STREAM.{verb}.{self.name}"
        return await self._request(subject, msgspec.json.encode(request), allowed)

    async def _request(
        self, subject: str, data: bytes, allowed: int, headers: dict[str, str] | None = None
    ) -> dict[str, Any]:
        """An error other than the `allowed` one is raised."""
        async with self.bus.client() as client:
            message = await client.request(subject, data, self.bus.patience, headers=headers)
            answer: dict[str, Any] = msgspec.json.decode(message.data)
            if "error" in answer and answer["error"].get("err_code") != allowed:
                raise Unavailable(f"{self.name}: {answer['error'].get('description')}")
        return answer
