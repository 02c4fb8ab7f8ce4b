"""Where a link is, and who logs on to it."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Login:
    """All that a FIX engine needs to log on to one link."""

    host: str
    port: int
    sender: str
    target: str
    username: str
    password: str = field(repr=False)
