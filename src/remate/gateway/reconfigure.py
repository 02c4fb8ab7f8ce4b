"""Takes in changed settings and listings. Only entries that changed in the files are touched."""

from msgspec.structs import asdict, replace

from remate.clearing.parties import check_set_up
from remate.config.settings import Settings
from remate.engine.control.listings import listing_conflict, put_listings, put_rules
from remate.engine.futures.naming import find_root_fault
from remate.engine.listing import Listing
from remate.engine.rules import Almanac
from remate.gateway.directory import Directory
from remate.gateway.state import State
from remate.gateway.stored.records import Configured


def find_conflict(state: State, settings: Settings, listings: tuple[Listing, ...]) -> str | None:
    """Why these settings cannot follow what the exchange holds, with the mend."""
    return (
        _link_conflict(state, settings)
        or _member_conflict(state, settings)
        or _book_conflict(state, settings, listings)
        or _clearing_conflict(state, settings)
    )


def _clearing_conflict(state: State, settings: Settings) -> str | None:
    house, firms = state.keeper.clearing.state, [member.id for member in settings.members]
    refusal = check_set_up(house, settings.clearing, settings.parties, firms, state.settings.parties)
    return None if refusal is None else refusal.sentence


def _member_conflict(state: State, settings: Settings) -> str | None:
    old, new = Directory.parties_of(state.settings), Directory.parties_of(settings)
    for member in sorted(name for kind, name in old - new if kind == "member"):
        for kind, name in state.directory.dependants_of(member):
            if (kind, name) not in old | new:
                return (
                    f"member {member} has the {kind} {name}, which staff added; put the member back, "
                    f"and run `remate admin remove --{kind} {name}` before taking it out"
                )
    return None


def _link_conflict(state: State, settings: Settings) -> str | None:
    directory, known_id = state.directory, state.settings.exchange.comp_id
    if directory.links and settings.exchange.comp_id != known_id:
        return (
            f"exchange.comp_id: the stored sessions are with {known_id}; keep that, or use a new data folder"
        )
    for entry in settings.links:
        link = directory.links.get(entry.comp_id)
        if link is not None and link.settings.member != entry.member:
            owner = link.settings.member or "the staff"
            return f"link {entry.comp_id} holds the messages of {owner}; give the new link another comp_id"
        if link is not None and entry.role != link.role and directory.blotters[entry.comp_id].open_count:
            return f"link {entry.comp_id} has resting orders; keep its role until they are cancelled"
    for comp_id in _dropped_links(state, settings):
        if directory.blotters[comp_id].open_count:
            return f"link {comp_id} has resting orders; put it back, and cancel them before taking it out"
    return None


def _book_conflict(state: State, settings: Settings, listings: tuple[Listing, ...]) -> str | None:
    for symbol in _dropped_symbols(state, listings):
        if state.market.instruments[symbol].series:
            return f"symbol {symbol} has futures; list it again with no futures_root, until they have gone"
        if state.market.instruments[symbol].orders():
            return f"symbol {symbol} has resting orders; list it again, and cancel them before taking it out"
    rules = settings.rules(Almanac())
    after = _listings_after(state, listings)
    if fault := find_root_fault(after):
        return f"symbol {fault[0]}: {fault[1]}"
    conflicts = (listing_conflict(state.market, listing, rules) for listing in after)
    return next(filter(None, conflicts), None)


def reconfigure(state: State, command: Configured) -> None:
    settings, listings = command.settings, command.listings
    _update_directory(state, settings)
    _update_carry(state, command.almanac)
    put_rules(state.market, settings.rules(command.almanac))
    put_listings(state.market, _listings_after(state, listings), _dropped_symbols(state, listings))
    state.desk.filters.configure(settings.filters)
    state.keeper.configure(settings, state.settings)
    state.settings, state.listings, state.almanac = settings, listings, command.almanac


def _update_carry(state: State, almanac: Almanac) -> None:
    """A table that staff loaded stays until its file changes."""
    if almanac.curve != state.almanac.curve:
        state.market.day.curve = almanac.curve
    if almanac.dividends != state.almanac.dividends:
        state.market.day.dividends = almanac.dividends


def _listings_after(state: State, listings: tuple[Listing, ...]) -> list[Listing]:
    """What staff have listed or adjusted stays, unless the file has news of that symbol's cell."""
    known = {listing.symbol: listing for listing in state.listings}
    dropped = set(_dropped_symbols(state, listings))
    present = {
        symbol: item.listing for symbol, item in state.market.instruments.items() if symbol not in dropped
    }
    for listing in listings:
        old = known.get(listing.symbol)
        if old is None or listing.symbol not in present:
            present[listing.symbol] = listing
        elif old != listing:
            news = {name: value for name, value in asdict(listing).items() if value != getattr(old, name)}
            present[listing.symbol] = replace(present[listing.symbol], **news)
    return list(present.values())


def _update_directory(state: State, new: Settings) -> None:
    directory, old = state.directory, state.settings
    for party in Directory.parties_of(old) - Directory.parties_of(new):
        directory.remove(party)
    unchanged = {*old.members, *old.operators, *old.links}
    for member in new.members:
        if member not in unchanged:
            directory.members[member.id] = member
    for operator in new.operators:
        if operator not in unchanged:
            directory.put_operator(operator)
    for link in new.links:
        if link not in unchanged:
            directory.put_link(new.exchange.comp_id, link)


def _dropped_links(state: State, settings: Settings) -> list[str]:
    kept = {link.comp_id for link in settings.links}
    return [link.comp_id for link in state.settings.links if link.comp_id not in kept]


def _dropped_symbols(state: State, listings: tuple[Listing, ...]) -> list[str]:
    kept = {listing.symbol for listing in listings}
    return [listing.symbol for listing in state.listings if listing.symbol not in kept]
