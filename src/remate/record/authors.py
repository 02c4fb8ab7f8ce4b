"""Who asked for what a report tells."""

from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.stored import records


class Authors:
    """Finds the request, among a round's commands, that one of its reports answers."""

    def __init__(self, commands: list[records.Command]) -> None:
        self._requests: dict[tuple[str, str], records.Request] = {}
        for command in commands:
            if isinstance(command, records.ReportTrade):
                for leg in command.legs:
                    self._requests.setdefault((command.link, leg.client_id), command)
            elif isinstance(command, records.Request):
                self._requests.setdefault((command.link, command.client_id), command)

    def of(self, link: str, report: Message) -> records.Request | None:
        """An id's first use is the only one that can be taken, and an overlong id is recorded as none."""
        request = self._requests.get((link, report.text(tag.CL_ORD_ID))) or self._requests.get((link, ""))
        if request is not None and report.text(tag.TEXT).startswith("duplicate:"):
            return records.TurnedAway(link, request.operator, request.client_id, "duplicate")
        return request
