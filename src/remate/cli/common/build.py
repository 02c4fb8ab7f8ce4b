"""Whether this install runs the hot path compiled."""

import importlib.machinery
import importlib.util


def describe_build() -> str:
    spec = importlib.util.find_spec("remate.engine.orders.order")
    is_compiled = spec is not None and isinstance(spec.loader, importlib.machinery.ExtensionFileLoader)
    return "compiled" if is_compiled else "interpreted"
