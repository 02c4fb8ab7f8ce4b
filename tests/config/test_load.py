import traceback
from datetime import date, time
from decimal import Decimal
from pathlib import Path

import pytest

from remate.config.errors import ConfigError
from remate.config.load import load_configuration
from remate.config.settings import FirstPassword, LinkSettings, Settings
from remate.config.toml.shape import fit
from remate.engine.listing import Listing
from remate.engine.rules import Table

SECRET = "sesame-sesame-ñ"
HASH = "$argon2id$v=19$m=65536,t=3,p=4$c2FsdHNhbHRzYWx0$aGFzaGhhc2hoYXNoaGFzaA"
ALFA = '[[members]]\nid = "ALFA"\n'
LINK = ALFA + '[[links]]\ncomp_id = "ALFA1"\nmember = "ALFA"\n'
OPERATOR = '[[operators]]\nname = "ops-op"\n'


def test_an_empty_file_gives_the_defaults(load):
    configuration = load("")
    assert configuration.settings == Settings()
    assert configuration.listings == (Listing("AMX B", "share", 200_000),)
    assert (configuration.passwords, configuration.notices) == ({}, ())


def test_values_are_exact(load):
    text = '[exchange]\nedition = 2011\n[filters]\nprice_percent = 0.1\nmax_amount = "1500.50"\n'
    settings = load(text + LINK + 'allowed_addresses = ["192.0.2.0/24", "::1"]').settings
    assert settings.exchange.edition == "2011"
    assert (settings.filters.price_percent, settings.filters.max_amount) == (
        Decimal("0.1"),
        Decimal("1500.5"),
    )
    assert settings.links == (
        LinkSettings(comp_id="ALFA1", member="ALFA", allowed_addresses=("192.0.2.0/24", "::1")),
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_notepads_encodings(load, encoding):
    text = f'{OPERATOR}password = "{SECRET}"\n'.replace("\n", "\r\n")
    configuration = load(text, encoding)
    assert configuration.passwords == {"ops-op": FirstPassword(SECRET)}
    assert "sesame" not in repr(configuration)


def test_a_password_from_the_environment_or_as_a_hash(load, monkeypatch):
    monkeypatch.setenv("OPS_PASSWORD", SECRET)
    assert load(OPERATOR + 'password_env = "OPS_PASSWORD"').passwords["ops-op"] == FirstPassword(SECRET)
    assert load(OPERATOR + f'password_hash = "{HASH}"').passwords["ops-op"] == FirstPassword(HASH, True)


def test_a_short_first_password_is_a_notice(load):
    (notice,) = load(OPERATOR + 'password = "short"').notices
    assert notice.endswith("entry 1 (ops-op): the first password is shorter than min_password_length (12)")


def test_tls_paths_start_from_the_settings_file(load, tmp_path, monkeypatch):
    (tmp_path / "c.pem").touch()
    (tmp_path / "k.pem").touch()
    load('[network]\ntls_certificate = "c.pem"\ntls_key = "k.pem"')
    monkeypatch.chdir(tmp_path.parent)
    network = load_configuration(Path(tmp_path.name, "exchange.toml")).settings.network
    assert (network.tls_certificate, network.tls_key) == (str(tmp_path / "c.pem"), str(tmp_path / "k.pem"))


def test_both_ports_may_be_picked(load):
    assert load("[network]\nfix_port = 0\nhttp_port = 0").settings.network.fix_port == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[exchange]\ncomp_id = \u201cBMV\u201d", "line 2: these are curly quotes"),
        ('[exchange]\ncomp_id = "BMV\u201d\n', "line 2: the closing quote is curly"),
        ("[filters]\nprice_percent = 2,5", "line 2: a number takes no comma"),
        ("[filters]\nprice_percent = 5%", "line 2: write a number as 2.5"),
        ('[exchange]\nlistings = "C:\\data\\l.csv"', "line 2: a backslash in double quotes"),
        ('[exchange]\nlistings = "data\\new.csv"', "exchange.listings: this holds a control character"),
        ("[exchange]\nlistings = 'data\\l.csv'", "write / for each backslash"),
        ("[exchange]\ncomp_id = BMV", "line 2: text goes in double quotes"),
        ("[access]\nchange_first_password = True", "line 2: write true or false"),
        ("[access]\n[access]", "line 2: this key or table was already given"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ("a = " + "9" * 5000, "too many digits"),
        ("a = 1e" + "9" * 30, "too many digits"),
        ("[filter]", 'unknown key "filter"; did you mean filters?'),
        ("[exchange]\nprice_percent = 1", "it belongs under [filters]"),
        (LINK + "rol = 1", '[[links]] entry 1 (ALFA1): unknown key "rol"; did you mean role?'),
        (LINK + 'role = "x"', 'write "admin", "drop_copy", "market_data" or "trading"'),
        ('[members]\nid = "ALFA"', "head each with [[members]]"),
        ("[[access]]", "access: a list will not do; write a table, headed [access]"),
        ("[[members]]", "[[members]] entry 1: id is missing"),
        ('[[members]]\nid = "A B"', 'id: "A B" will not do; write a name'),
        ("[network]\nfix_port = 70000", "network.fix_port: 70000 will not do; write a whole number from 0"),
        ("[network]\nfix_port = true", "true will not do"),
        ("[network]\nfix_port = 0x" + "f" * 5000, "so large a number"),
        ('[network]\nhost = ""', "network.host: this is empty"),
        ('[access]\nchange_first_password = "no"', "write true or false"),
        *(
            (f"[filters]\nmax_amount = {number}", "will not do; write a number from 0 to")
            for number in ("nan", "inf", "-1", "-0.5", "1e400", "true", '"5%"')
        ),
        ("[prices]\ntick = 0.00001", "prices.tick: 0.00001 will not do; write at most four decimals"),
        ("[prices]\nsic_tick = 0", "prices.sic_tick: 0 is no tick"),
        ("[prices]\nsmall_tick = 0.1", "prices.small_tick: this is larger than tick"),
        ("[prices]\nsmall_tick_up_to = 1.005", "1.005 is not on both ticks"),
        ("[prices]\nsmall_tick = 0.003", "is not on both ticks"),
        (ALFA + ALFA, "[[members]] entry 2 (ALFA): entry 1 has the same id"),
        (OPERATOR + OPERATOR, "entry 1 has the same name"),
        (LINK + '[[links]]\ncomp_id = "ALFA1"', "entry 1 has the same comp_id"),
        (ALFA + OPERATOR + 'member = "alfa"', "member: alfa is not a member; did you mean ALFA?"),
        ('[[links]]\ncomp_id = "X"\nmember = "Z"', 'add a [[members]] entry with id = "Z"'),
        (LINK + 'role = "admin"', "remove member, or change role"),
        ('[[links]]\ncomp_id = "X"', "a trading link needs a member"),
        (LINK + 'allowed_addresses = "192.0.2.1"', "put square brackets around it"),
        (LINK + 'allowed_addresses = ["office"]', '"office" will not do; write an IP address'),
        (LINK + 'allowed_addresses = ["192.0.2.7/24"]', 'write "192.0.2.0/24" for the network'),
        ('[network]\ntls_key = "k.pem"', "a tls_key but no tls_certificate"),
        ('[network]\ntls_certificate = "c.pem"', "a tls_certificate but no tls_key"),
        ('[network]\ntls_key = "k"\ntls_certificate = "c"', "network.tls_certificate: there is no file"),
        ("[network]\nhttp_port = 9880", "network.http_port: 9880 is also fix_port"),
        ('[journal]\nnats = ["nats://a:4222", "b:4222"]', "journal.nats: entry 2 will not do"),
        ('[journal]\nnats = ["nats://a:70000"]', "journal.nats: entry 1 will not do"),
        ('[journal]\nnats_user = "remate"', "journal: give both nats_user and nats_password_env"),
        ('[journal]\nnats_ca_file = "absent.pem"', "journal.nats_ca_file: there is no file"),
        ('[exchange]\nlistings = "."', "is a folder"),
        (OPERATOR, "add password, password_env or password_hash"),
        (OPERATOR + 'password = ""', "password: this is empty"),
        (OPERATOR + 'password_env = "REMATE_UNSET"', "variable REMATE_UNSET is not set"),
        ("#" * (5 << 20), "over the limit of 4 MB"),
    ],
    ids=lambda text: ascii(text[-40:]),
)
def test_a_fault_names_the_file_the_place_and_the_mend(load, tmp_path, text, message):
    with pytest.raises(ConfigError) as caught:
        load(text)
    assert str(caught.value).startswith(f"{tmp_path / 'exchange.toml'}: ")
    assert message in str(caught.value)


@pytest.mark.parametrize(
    "line",
    [
        "password = 73196428",
        "password = x73196428",
        'password = "73196428',
        'password = "73196428\\q"',
        'password = "73196428\\t"',
        'password = ["73196428"]',
        "password = \u201c73196428\u201d",
        'pasword = "73196428"',
        'password_env = "73196428"',
        'password_hash = "73196428"',
        'password = "73196428"\npassword = "73196428"',
        'password = "73196428"\npassword_env = "A_B"',
        'member = """A\npassword = "73196428" """',
        '[access]\npassword = "73196428"',
    ],
)
def test_no_message_shows_a_password(load, line):
    with pytest.raises(ConfigError) as caught:
        load(OPERATOR + line)
    assert "73196428" not in "".join(traceback.format_exception(caught.value, limit=0))


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(ConfigError, match="there is no such file"):
        load_configuration(tmp_path / "absent.toml")
    with pytest.raises(ConfigError, match="this is a folder"):
        load_configuration(tmp_path)


class Day(Table, frozen=True):
    opens: time = time(8, 30)
    holidays: tuple[date, ...] = ()
    limits: dict[str, Decimal] | None = None


class Calendar(Table, frozen=True):
    cash: Day | None = None


class Root(Table, frozen=True):
    calendar: Calendar


def fit_day(**day):
    return fit({"calendar": {"cash": day}}, Root, Path("f"), {}).calendar.cash


def test_types_drive_the_checks_of_any_table():
    holidays = (date(2027, 1, 4), date(2027, 1, 5))
    day = fit_day(opens="09:00", holidays=[holidays[0], "2027-01-05"], limits={"sic": 30})
    assert day == Day(opens=time(9), holidays=holidays, limits={"sic": Decimal(30)})
    with pytest.raises(ConfigError, match=r"calendar\.cash\.opens: 9 will not do; write a time"):
        fit_day(opens=9)
    with pytest.raises(ConfigError, match=r"calendar\.cash\.holidays: .* write a date"):
        fit_day(holidays=["01/02/2027"])
    with pytest.raises(ConfigError, match=r"calendar\.cash\.limits\.sic: -1 will not do"):
        fit_day(limits={"sic": -1})
