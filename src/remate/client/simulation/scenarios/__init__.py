"""Things that go wrong in a market, played by two members and the staff, and told as they happen."""

from collections.abc import Callable
from contextlib import ExitStack

from remate.client.errors import ClientError
from remate.client.simulation.cast import Cast
from remate.client.simulation.scenarios.fat_finger import fat_finger
from remate.client.simulation.scenarios.flash_crash import flash_crash
from remate.client.simulation.scenarios.futures import default, expiry
from remate.client.simulation.scenarios.stage import Derailed, Stage

SCENARIOS = {"fat-finger": fat_finger, "flash-crash": flash_crash, "expiry": expiry, "default": default}


def play(name: str, cast: Cast, pause: float, tell: Callable[[str], None]) -> None:
    """Raises `Derailed` if the market does not let the story go on."""
    try:
        with ExitStack() as stack:
            clients = [stack.enter_context(cast.log_on(part)) for part in ("STAFF", "RASH", "CALM")]
            stage = Stage(clients[0], clients[1], clients[2], pause, tell)
            if (phase := stage.show()["phase"]) != "continuous":
                raise Derailed(f"it needs continuous trading, and the session is {phase}")
            SCENARIOS[name](stage)
    except (ClientError, Derailed) as error:
        raise Derailed(f"the scenario {name} cannot go on: {error}") from error
    tell(f"The scenario {name} is over. The market goes on.")
