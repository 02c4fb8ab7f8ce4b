"""Where in the settings file something is, in the words that a message uses."""

from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from remate.config.errors import ConfigError


class Place(Struct, frozen=True):
    file: Path
    heading: str = ""
    keys: tuple[str, ...] = ()

    def key(self, name: str) -> "Place":
        return replace(self, keys=(*self.keys, name))

    def entry(self, number: int, name: str | None) -> "Place":
        heading = f"{self.heading} [[{self.dotted}]] entry {number}".lstrip()
        return Place(self.file, f"{heading} ({name})" if name else heading)

    @property
    def dotted(self) -> str:
        return ".".join(self.keys)

    def say(self, text: str) -> str:
        return ": ".join(part for part in (str(self.file), self.heading, self.dotted, text) if part)

    def error(self, text: str) -> ConfigError:
        return ConfigError(self.say(text))
