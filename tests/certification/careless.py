"""The QuickFIX example with four mistakes that real clients make."""

import trader


class Careless(trader.Trader):
    def toAdmin(self, message, session):
        super().toAdmin(message, session)
        if message.getHeader().getField(35) == "0" and message.isSetField(112):
            message.setField(112, "ping")

    def leave(self, symbol, quantity):
        super().leave(symbol, int(quantity) - self.newest(symbol).filled)

    def cancel(self, symbol):
        order = self.newest(symbol)
        super().cancel(symbol)
        order.client_id = self.last_id

    def toApp(self, message, session):
        self.last_id = message.getField(11)

    def take_report(self, report):
        return "ignored" if report.getField(150) == "H" else super().take_report(report)


trader.main(Careless)
