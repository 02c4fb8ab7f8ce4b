import importlib
import pkgutil
import sys

import remate


def is_compiled(kind):
    return kind.__module__.startswith("remate.") and not sys.modules[kind.__module__].__file__.endswith(".py")


def test_every_class_can_be_made_in_this_build():
    """A compiled class may refuse interpreted subclasses, and says so only when one is made."""
    refused = []
    for found in pkgutil.walk_packages(remate.__path__, "remate."):
        module = None if found.name.endswith(("__main__", "__mypyc")) else importlib.import_module(found.name)
        for kind in list(vars(module).values()) if module else []:
            is_own = isinstance(kind, type) and kind.__module__ == found.name and not is_compiled(kind)
            if is_own and any(map(is_compiled, kind.__mro__)):
                try:
                    kind.__new__(kind)
                except TypeError as error:
                    refused.append(f"{found.name}.{kind.__name__}({kind.__mro__[1].__name__}): {error}")
    assert refused == []
