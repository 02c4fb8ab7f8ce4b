"""The market that runs when no settings file is given."""

from remate.config.sandbox.market import LISTINGS_FILE, sandbox_configuration
from remate.config.sandbox.passwords import PASSWORDS_FILE, read_sandbox_passwords

__all__ = ["LISTINGS_FILE", "PASSWORDS_FILE", "read_sandbox_passwords", "sandbox_configuration"]
