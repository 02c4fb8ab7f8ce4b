"""Asking the person at the terminal, if there is one."""

import os
import sys

import click

PASSWORD_VARIABLE = "REMATE_PASSWORD"


def can_ask() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def read_secret(variable: str, prompt: str, twice: bool = False) -> str:
    """Never from a flag, which other users and the shell's history would see."""
    if secret := os.getenv(variable):
        return secret
    if not can_ask():
        raise click.UsageError(f"there is no terminal to ask for a password on; put it in {variable}.")
    return str(click.prompt(prompt, hide_input=True, confirmation_prompt=twice, err=True))
