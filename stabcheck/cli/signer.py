"""Finds the key that a command signs with."""

import getpass
import os
import sys
from pathlib import Path

from stabcheck.cli.output import say
from stabcheck.inputs.problems import Place
from stabcheck.records.keys import Key, key_path, load_key, signers_key, tidy_name

PASSWORD_VARIABLE = "STABCHECK_KEY_PASSWORD"


def ask_password(key_name: str) -> str:
    """Never from the command line, which other users and the shell's history can read."""
    if password := os.environ.get(PASSWORD_VARIABLE):
        return password
    if not sys.stdin.isatty():
        raise Place(key_name).error(f"needs its password. Set {PASSWORD_VARIABLE}, or run this in a terminal.")
    return getpass.getpass(f"Password for {key_name}: ")


def choose_key(signer: str | None, key_file: Path | None) -> tuple[Key, str]:
    """The key, and the name to sign with."""
    signer = tidy_name(signer or "")
    if key_file:
        key = load_key(key_file, ask_password)
        return key, signer or key.subject
    signer = signer or _login()
    key, is_new = signers_key(signer, ask_password)
    if is_new:
        say(f"Made a signing key for {signer}, which only you can read: {key_path(signer)}")
    return key, signer


def describe_key(key: Key) -> None:
    vouched = f"issued by {key.issuer}" if key.issuer else "self-issued: no authority vouches for it"
    say(f"The key is {vouched}. Its fingerprint (SHA-256) is")
    say(f"  {key.fingerprint}")


def _login() -> str:
    try:
        return tidy_name(getpass.getuser())
    except (OSError, KeyError):
        return "Officer"
