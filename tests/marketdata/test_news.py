from support.trading_day import Listener


def test_special_hours_are_news(x):
    listener = Listener(x)
    x.ops.command("set-hours", kind="share", close="14:00")
    (news,) = listener.heard("B")
    assert news[148] == "Special hours on 2026-12-21"
    assert news[58] == "share: trading from 2026-12-21T08:30:00 to 2026-12-21T14:00:00 (5.074 XVII)"
