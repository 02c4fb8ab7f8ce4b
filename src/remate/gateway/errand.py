from abc import ABC, abstractmethod

from mypy_extensions import mypyc_attr


@mypyc_attr(allow_interpreted_subclasses=True)
class Errand(ABC):
    """Slow work for a session, which reads no further message until it is finished."""

    @abstractmethod
    def work(self) -> None:
        """Runs in another thread, so it changes nothing but the errand itself."""

    @abstractmethod
    def finish(self) -> None:
        """Runs afterwards, within a round, even if the connection has gone.

        Only the check of a Logon is given up, if its connection goes before the work has begun.
        """
