"""The market that runs when no settings file is given."""

from pathlib import Path

from remate.config.sandbox.market import LISTINGS_FILE, sandbox_configuration
from remate.config.sandbox.passwords import PASSWORDS_FILE, read_sandbox_passwords

SANDBOX_DATA = Path("remate-data")

__all__ = [
    "LISTINGS_FILE",
    "PASSWORDS_FILE",
    "SANDBOX_DATA",
    "read_sandbox_passwords",
    "sandbox_configuration",
]
