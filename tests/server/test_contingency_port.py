import re

from support.peer import BUY
from support.process import SocketPeer
from support.staff import farewell


def test_the_contingency_port_is_tls_only_while_the_main_port_is_plain(serve, tls):
    files, trust = tls
    x = serve(**files, tls_on_fix_port=False, contingency_port=0)
    port = int(re.search(r":(\d+) \(TLS\), for contingency", x.process.stdout.readline())[1])
    x.ops.command("enable-contingency", operator="alfa-op")
    plain, beta, alfa = (
        SocketPeer(port, link, tls=how) for link, how in [("ALFA1", None), ("BETA1", trust), ("ALFA1", trust)]
    )
    assert plain.logon() is None
    assert beta.logon().code == "contingency"
    assert alfa.logon()[35] == "A"
    alfa.order(BUY, 100, "20.00")
    x.ops.command("disable-contingency", operator="alfa-op")
    assert farewell(alfa) == "contingency"
    beta.close()
