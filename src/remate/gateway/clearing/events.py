"""What the clearing house has for one member's eyes."""

from remate.clearing.state import Account
from remate.engine.events import Event


class MemberNews(Event):
    def __init__(self, member: str, headline: str, lines: list[str]) -> None:
        self.symbol = ""
        self.member = member
        self.headline = headline
        self.lines = lines


class StatementsIssued(Event):
    def __init__(self, accounts: list[Account]) -> None:
        self.symbol = ""
        self.accounts = accounts
