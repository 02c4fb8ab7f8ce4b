class Ids:
    """Ids of up to 255 bytes, each with the number of the order that it names, or 0 for none."""

    def __init__(self, pages: list[bytes] | None = None) -> None: ...
    def __contains__(self, text: str) -> bool: ...
    def __getitem__(self, text: str) -> int:
        """0 for an unknown id too."""
    def __setitem__(self, text: str, order: int) -> None:
        """An id keeps the order that it was first given."""
    def pages(self) -> list[bytes]:
        """All the entries, in the order given. docs/storage.md has their format."""
