"""From a settings file to all that a run starts from."""

import os
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from remate.config.consistency import check_consistency
from remate.config.passwords import PASSWORD_KEYS, read_nats_password, read_passwords
from remate.config.reference.carry import read_curve, read_dividends
from remate.config.reference.holidays import list_holidays
from remate.config.reference.listings import read_listings
from remate.config.settings import Configuration, JournalSettings, NetworkSettings, OperatorSettings, Settings
from remate.config.toml.place import Place
from remate.config.toml.reader import read_toml
from remate.config.toml.shape import fit
from remate.engine.rules import Almanac, Dividends


def load_configuration(path: Path) -> Configuration:
    """Raises ConfigError at the first fault, in this file or in one that it names."""
    file = Place(path)
    document = read_toml(path)
    settings = check_settings(document, path)
    passwords, notices = read_passwords(document.get("operators", []), settings, file)
    settings = replace(settings, network=_with_absolute_paths(settings.network, file.key("network")))
    settings = replace(settings, journal=_with_nats_files(settings.journal, file.key("journal")))
    table = _named_file(settings.exchange.listings, file.key("exchange").key("listings"))
    listings, table_notices = read_listings(table)
    almanac, carry_notices = _read_almanac(settings, {item.symbol for item in listings}, file.key("futures"))
    all_notices = (*notices, *table_notices, *carry_notices)
    nats_password = read_nats_password(settings, file)
    return Configuration(settings, listings, passwords, all_notices, almanac, nats_password)


def check_settings(document: dict[str, Any], path: Path) -> Settings:
    """The settings alone: no password is read, and no file that they name."""
    settings = fit(document, Settings, path, aside={OperatorSettings: PASSWORD_KEYS})
    check_consistency(settings, Place(path))
    return settings


def _read_almanac(settings: Settings, symbols: set[str], place: Place) -> tuple[Almanac, list[str]]:
    futures = settings.futures
    curve, notices = read_curve(_named_file(futures.rates, place.key("rates"))) if futures.rates else ((), [])
    dividends: Dividends = ()
    if futures.dividends:
        dividends, more = read_dividends(_named_file(futures.dividends, place.key("dividends")), symbols)
        notices += more
    return Almanac(list_holidays(settings.timetable), curve, dividends), notices


def _with_absolute_paths(network: NetworkSettings, place: Place) -> NetworkSettings:
    if network.tls_certificate is None or network.tls_key is None:
        return network
    # Links are not followed, since renewing a certificate often means pointing one elsewhere.
    certificate = _named_file(network.tls_certificate, place.key("tls_certificate")).absolute()
    key = _named_file(network.tls_key, place.key("tls_key")).absolute()
    return replace(network, tls_certificate=str(certificate), tls_key=str(key))


def _with_nats_files(journal: JournalSettings, place: Place) -> JournalSettings:
    names = {key: getattr(journal, key) for key in ("nats_ca_file", "nats_certificate", "nats_key")}
    paths = {key: str(_named_file(name, place.key(key)).absolute()) for key, name in names.items() if name}
    return replace(journal, **paths)


def _named_file(name: str, place: Place) -> Path:
    path = place.file.parent / name
    try:
        is_file, is_folder = path.is_file(), path.is_dir()
    except OSError as error:
        raise place.error(f"{path}: {error.strerror}; check the path and its permissions") from None
    if is_folder:
        raise place.error(f"{path} is a folder; name a file in it")
    if not is_file:
        mend = "write / for each backslash" if "\\" in name else "give its path from this file's folder"
        raise place.error(f"there is no file {path}; {mend}")
    if not os.access(path, os.R_OK):
        raise place.error(f"{path} cannot be read; let this user read it")
    return path
