"""The sandbox's fictional members, with their operators and links."""

from remate.config.settings import LinkSettings, MemberSettings, OperatorSettings

MEMBERS = tuple(MemberSettings(id=name, short_sales=True) for name in ("ALFA", "BETA", "GAMA", "DELTA"))

OPERATORS = (
    *(OperatorSettings(name=f"{member.id.lower()}-op", member=member.id) for member in MEMBERS),
    OperatorSettings(name="ops-op"),
)


def _links(member: str) -> tuple[LinkSettings, ...]:
    # A command keeps no sequence numbers between runs, so its links start again at each Logon.
    return (
        LinkSettings(comp_id=f"{member}1", member=member),
        LinkSettings(comp_id=f"{member}2", member=member),
        LinkSettings(comp_id=f"{member}-CLI", member=member, reset_on_logon=True),
        LinkSettings(comp_id=f"{member}-MD", member=member, role="market_data", reset_on_logon=True),
    )


LINKS = (
    *(link for member in MEMBERS for link in _links(member.id)),
    LinkSettings(comp_id="OPS1", role="admin"),
    LinkSettings(comp_id="OPS-CLI", role="admin", reset_on_logon=True),
)
