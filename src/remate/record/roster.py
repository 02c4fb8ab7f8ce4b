"""Whose each link and operator is, as the record goes by."""

from remate.config.settings import HOUSE_LINK
from remate.gateway.stored.facts import StaffFact
from remate.gateway.stored.records import Command, Configured, StaffCommand


class Roster:
    """Staff have the member "". Those who leave stay known."""

    def __init__(self) -> None:
        self.members: set[str] = set()
        self.links: dict[str, str] = {HOUSE_LINK: HOUSE_LINK}
        self.operators: dict[str, str] = {}

    def note(self, command: Command, outcome: StaffFact | None) -> None:
        if isinstance(command, Configured):
            settings = command.settings
            self.members.update(member.id for member in settings.members)
            self.links.update((link.comp_id, link.member or "") for link in settings.links)
            self.operators.update((each.name, each.member or "") for each in settings.operators)
        elif isinstance(command, StaffCommand) and outcome is not None and not outcome.refusal:
            member = command.arguments.get("member", "")
            if command.verb == "add-member":
                self.members.add(member)
            elif command.verb == "add-link":
                self.links[command.arguments["link"]] = member
            elif command.verb == "add-operator":
                self.operators[command.arguments["operator"]] = member

    def members_named(self, command: StaffCommand) -> set[str]:
        names = command.arguments
        by_link = self.links.get(names.get("link", ""))
        by_operator = self.operators.get(names.get("operator", ""))
        return {member for member in (names.get("member"), by_link, by_operator) if member}
