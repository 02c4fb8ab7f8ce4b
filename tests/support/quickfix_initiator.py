"""The process behind `Initiator`: it sends each line of its input, and prints each event."""

import json
import sys

import quickfix


def note(what, message=None):
    raw = message.toString().encode("utf-8", "surrogateescape") if message is not None else b""
    sys.stdout.write(json.dumps([what, raw.decode("latin-1")]) + "\n")
    sys.stdout.flush()


class Member(quickfix.Application):
    def onCreate(self, session):
        pass

    def onLogon(self, session):
        note("logon")

    def onLogout(self, session):
        note("logout")

    def toAdmin(self, message, session):
        if message.getHeader().getField(35) == "A":
            message.setField(553, "alfa-op")
            message.setField(554, sys.argv[1])
        note("out", message)

    def toApp(self, message, session):
        note("out", message)

    def fromAdmin(self, message, session):
        note("in", message)

    fromApp = fromAdmin


def main():
    settings, member = quickfix.SessionSettings("initiator.cfg"), Member()
    session = quickfix.SessionID("FIX.4.4", "ALFA1", "BMV")
    dictionary = quickfix.DataDictionary(settings.get(session).getString("DataDictionary"))
    store, log = quickfix.FileStoreFactory(settings), quickfix.FileLogFactory(settings)
    initiator = quickfix.SocketInitiator(member, store, settings, log)
    initiator.start()
    for line in sys.stdin:
        quickfix.Session.sendToTarget(quickfix.Message(line.rstrip("\n"), dictionary, False), session)
    initiator.stop()


if __name__ == "__main__":
    main()
