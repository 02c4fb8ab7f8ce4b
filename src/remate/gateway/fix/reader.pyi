from collections.abc import Collection, Mapping, Sequence
from typing import Any, Final, Literal

HUGE: Final[int]
"""What `Message.fixed` gives for a number of more than 14 whole digits."""
TOO_FINE: Final[int]
"""What `Message.fixed` gives for a number with more than four decimals. It is negative."""

class TooLarge(Exception):
    """A message declares more bytes than the limit. The stream cannot be read further."""

class Shape:
    """What one message type must and may hold. `allowed` is None where unknown tags are ignored."""

    def __init__(
        self,
        required: Sequence[int],
        groups: Mapping[int, Sequence[int]],
        allowed: Collection[int] | None,
        body_checked: bool,
    ) -> None: ...

class Dictionary:
    def __init__(
        self,
        forms: Mapping[int, str],
        choices: Mapping[int, Collection[str]],
        header: Collection[int],
        data_lengths: Mapping[int, int],
        shapes: Mapping[str, Shape],
    ) -> None: ...

class Picks:
    """Tags, each with the method of `Message` to read it by. A name is text that recurs, like a symbol."""

    def __init__(
        self, ways: Mapping[int, Literal["text", "name", "fixed"]], others: Sequence[int]
    ) -> None: ...

class Message:
    """A message whose length and checksum are right. Text is Latin-1, so each byte is kept."""

    kind: str
    seq: int  # negative if absent or malformed
    sending_time: int  # microseconds since 1970; -1 if absent or malformed
    is_fix44: bool
    poss_dup: bool
    fault: int  # the SessionRejectReason(373) that it deserves, or -1
    fault_tag: int

    def __len__(self) -> int: ...
    def text(self, tag: int) -> str:
        """The tag's first value, or "" if it has none."""
    def pick(self, picks: Picks) -> Any:
        """A tuple of the value of each, and last whether it holds any of the others."""
    def texts(self, tag: int) -> list[str]: ...
    def entries(self, opener: int) -> list[Message]:
        """A repeating group's entries. Each runs from its opening tag to the next; the last, to the end."""
    def first_of(self, tags: tuple[int, ...]) -> int:
        """The first of these tags that the message holds, or 0."""
    def integer(self, tag: int) -> int | None: ...
    def fixed(self, tag: int) -> int | None:
        """A decimal in ten-thousandths."""
    def time(self, tag: int) -> int | None: ...
    def is_routine(self, seq: int, sender: bytes, target: bytes, now: int, slack: int) -> bool:
        """Whether it is a sound application message with this number and these CompIDs, sent just now."""
    def is_between(self, sender: bytes, target: bytes) -> bool:
        """False if a CompID is present and differs."""

class Reader:
    garbled: int  # stretches of bytes that were dropped

    def __init__(self, dictionary: Dictionary, limit: int) -> None: ...
    def __len__(self) -> int:
        """Bytes fed and not yet read."""
    def feed(self, data: bytes) -> None: ...
    def next(self) -> Message | None:
        """The next whole message, or None until more is fed. Raises TooLarge."""
