from abc import ABC, abstractmethod

from remate.gateway.fix.reader import Message


class Application(ABC):
    """What a session serves. Each connection has its own."""

    @abstractmethod
    def log_on(self, logon: Message) -> None:
        """Judges a Logon, and answers now or later with the session's `accept` or `refuse`."""

    @abstractmethod
    def deliver(self, message: Message) -> None:
        """Takes a sound application message, in sequence."""

    @abstractmethod
    def settle(self) -> None:
        """Sends all that the messages delivered so far give rise to."""

    @abstractmethod
    def ended(self) -> None:
        """The link is no longer logged on."""
