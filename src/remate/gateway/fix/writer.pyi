from collections.abc import Mapping

class Writer:
    """Frames the messages of one sender to one target.

    Fields are a flat list: tag, value, tag, value. An int is spelled as its tag's form asks (a price from
    ten-thousandths, a time from microseconds); None and "" leave the tag out; bytes from `encode` go in as
    they are, under any tag.
    """

    size: int

    def __init__(self, forms: Mapping[int, str], sender: bytes, target: bytes) -> None: ...
    def add(self, kind: str, seq: int, now: int, fields: list[object]) -> None: ...
    def add_again(self, message: bytes, now: int) -> None:
        """Adds a message that `add` once framed, as a possible duplicate with the same body."""
    def encode(self, fields: list[object]) -> bytes: ...
    def take(self) -> bytes:
        """All that was added since the last call."""
