"""The pages in Chromium, against an exchange in a process of its own."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from remate.gateway.staff.table import VERBS
from support import futures
from support.market import AMX, PASSWORD
from support.peer import BUY, SELL

CHROMIUM = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("google-chrome")
MARKUP = "<img src=x onerror=alert(1)>"

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on the PATH, or its path in CHROMIUM")
expect.set_options(timeout=20_000)


@pytest.fixture
def page():
    """No script may fail, and nothing may break the content security policy."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
        page, faults = browser.new_page(viewport={"width": 1440, "height": 860}), []
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
        yield page
        browser.close()
    assert faults == []


def visit(page, x, where=""):
    page.goto(f"http://127.0.0.1:{x.http_port}/#/{where}")


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def fill(page, action, **values):
    dialog = page.get_by_role("dialog")
    for name, value in values.items():
        field = dialog.locator(f"[name={name}]")
        (field.select_option if field.evaluate("field => field.options") else field.fill)(value)
    press(dialog, action)
    return dialog


def log_in(page, operator="ops-op"):
    press(page, "Staff login")
    return fill(page, "Log in", operator=operator, password=PASSWORD)


def region(page, name):
    return page.get_by_role("region", name=name, exact=True)


def test_anyone_watches_the_market_live_and_is_told_when_it_is_not(page, spawn):
    x = spawn(
        listings=f"symbol,kind,close,liquidity,index_shares,name\n{AMX},share,20.00,high,1000,{MARKUP}\n"
    )
    visit(page, x)
    row = page.get_by_role("row").filter(has_text=AMX)
    expect(row).to_contain_text(MARKUP)
    x.trade(1500, "20.10")
    expect(row).to_contain_text("20.10+0.50%")
    expect(region(page, "Index IPC")).to_contain_text("60,300.00")
    expect(page.locator("header nav a")).to_have_text(["Market", "Notices"])

    row.get_by_role("link").click()
    expect(page.locator(".level.static .tag")).to_have_text(["17.00", "23.00"])
    expect(page.locator(".level.dynamic .tag")).to_have_text(["19.10", "21.11"])
    expect(region(page, "Trades")).to_contain_text("09:00:0020.101,500")
    x.ops.command("call-auction", symbol=AMX, seconds=120)
    x.alfa.order(BUY, 300, "20.20")
    x.beta.order(SELL, 100, "20.20")
    x.clock("09:00:45")
    expect(page.get_by_role("timer")).to_have_text("01:15")
    expect(region(page, "Auction")).to_contain_text("Indicative price20.20Would trade100Surplus200 to buy")
    expect(region(page, "Depth")).to_contain_text("130020.2020.201001")
    expect(page.locator("main img")).to_have_count(0)

    assert x.stop() == 0
    expect(page.get_by_role("alert")).to_contain_text("The connection is lost")


def test_staff_change_a_first_password_confirm_a_grave_command_and_can_be_shut_out(page, spawn):
    x = spawn(access={"change_first_password": True}, operators={"two-op": {}})
    x.ops.ask("BE", {923: 1, 924: 3, 553: "ops-op", 554: PASSWORD, 925: "the second password"})
    visit(page, x, "symbol/AMX%20B")
    press(page, "Staff login")
    dialog = fill(page, "Log in", operator="two-op", password="wrong")
    expect(dialog.get_by_role("alert")).to_contain_text("credentials")
    fill(page, "Log in", password=PASSWORD)
    fill(page, "Change password", old=PASSWORD, new="another password", again="another password")

    press(page, "Suspend")
    fill(page, "Continue", reason="technology")
    expect(dialog).to_contain_text("SymbolAMX BReasontechnology")
    # Neither the second half of a double click nor a second Enter confirms it.
    dialog.get_by_role("button", name="Confirm").dispatch_event("click", {"detail": 2})
    page.keyboard.press("Enter")
    expect(dialog.locator("[name=reason]")).to_have_value("technology")
    assert x.ops.status()[625] == "continuous"
    press(dialog, "Continue")
    press(dialog, "Confirm")
    press(dialog, "Close")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Suspended")

    page.reload()
    page.get_by_role("link", name="Links").click()
    expect(region(page, "Links").get_by_role("row").filter(has_text="OPS1")).to_contain_text("Connected")
    page.get_by_role("link", name="Commands").click()
    expect(page.locator(".verb:enabled b")).to_have_text(list(VERBS))
    x.ops.command("set-role", operator="two-op", role="look")
    expect(page.locator(".verb:enabled b")).to_have_text([name for name in VERBS if VERBS[name].only_looks])
    press(page, "show")
    expect(fill(page, "Send", what="symbols").get_by_role("row").filter(has_text=AMX)).to_contain_text(
        "suspended"
    )
    press(dialog, "Close")

    x.ops.command("lock", operator="two-op")
    expect(page.get_by_role("alert")).to_contain_text("Your session has ended: this operator is locked")
    expect(page.locator(".verb")).to_have_count(0)


def test_staff_decide_a_claim_and_follow_a_default_down_its_waterfall(page, spawn):
    x = spawn(listings=futures.LISTINGS)
    x.trade(100, "20.80")
    x.ops.command("review-trades", member="ALFA", cause=MARKUP)
    visit(page, x, "review")
    log_in(page)
    expect(region(page, "Claim 1")).to_contain_text(MARKUP)
    press(page, "Let them stand")
    press(fill(page, "Continue"), "Confirm")
    press(page, "Close")
    expect(region(page, "Ended claims")).to_contain_text("Upheld")

    x.trade(1000, "40.00", futures.MARCH)
    x.clock("14:58:00", "2026-12-22")
    x.ops.command("set-failing", party="BETA")
    x.gama.order(SELL, 1, "32.00", futures.MARCH)
    x.alfa.order(BUY, 1, "32.00", futures.MARCH)
    x.clock("10:30:00", "2026-12-23")
    x.ops.command("enrol-commissioner", commissioner="C1")
    x.alfa.order(BUY, 1000, "32.00", futures.MARCH)
    page.get_by_role("link", name="Clearing").click()
    press(page, "Declare default")
    press(fill(page, "Continue", commissioner="C1"), "Confirm")
    press(page, "Close")
    layers = page.get_by_role("list", name="Waterfall").get_by_role("listitem")
    expect(layers.first).to_have_text("To be covered868,000.00")
    expect(layers.nth(1)).to_have_text("906 Iinitial margin610,200.00")
    expect(layers.last).to_have_text("Still owed0.00")
    loss, margin = (layers.nth(n).locator("i").last.bounding_box()["width"] for n in (0, 1))
    assert margin / loss == pytest.approx(610_200 / 868_000, abs=0.01)
    press(page, "Every layer")
    expect(layers).to_have_count(len(x.ops.command("show", case=1)["waterfall"]) + 2)
