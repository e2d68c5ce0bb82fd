"""A head signed with an Ed25519 key that its owner keeps. docs/audit.md gives the format."""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from Crypto.PublicKey import ECC
from Crypto.Signature import eddsa

from audit.codec import digest_of
from audit.durable import open_private, sync_file
from audit.errors import AuditError
from audit.record import read_head

FORMAT = 1
_CURVE = "Ed25519"
_PREFIX = "ed25519:"
_MOST_BYTES = 1 << 14
# The library raises any of these for bytes that are no key.
_NO_KEY = (ValueError, TypeError, IndexError, KeyError)


class SignatureError(AuditError):
    """It is not a signature, or was not made with its key for its head."""


class Signature(NamedTuple):
    """One that has been checked. `signer` is the fingerprint of the key that made it."""

    head: str
    signer: str


def _message(head: str) -> bytes:
    """It says what the hash is, so that the signature can pass for nothing else."""
    return f"duos audit head {head}".encode()


def _fingerprint(key: ECC.EccKey) -> str:
    return _PREFIX + digest_of(key.public_key().export_key(format="DER"))


def _content(path: Path, what: str) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_MOST_BYTES).removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n").strip()
    except OSError as error:
        raise AuditError(f"Cannot read the {what} {path}: {error.strerror}.") from None


def _imported(content: bytes | str, passphrase: str | None = None) -> ECC.EccKey | None:
    with suppress(*_NO_KEY):
        key = ECC.import_key(content, passphrase and passphrase.encode().decode("latin-1"))
        return key if key.curve == _CURVE else None
    return None


class SigningKey:
    def __init__(self, key: ECC.EccKey) -> None:
        self._key = key
        self.fingerprint = _fingerprint(key)

    @classmethod
    def create(cls, path: Path, public: Path, passphrase: str | None = None) -> "SigningKey":
        """Neither file may exist: a key that is written over is gone for good."""
        key = ECC.generate(curve=_CURVE)
        if passphrase:
            private = key.export_key(
                format="PEM",
                passphrase=passphrase.encode(),
                protection="PBKDF2WithHMAC-SHA512AndAES256-CBC",
                prot_params={"iteration_count": 210_000},
            )
        else:
            private = key.export_key(format="PEM")
        made: list[Path] = []
        try:
            for target, text in ((path, private), (public, key.public_key().export_key(format="PEM"))):
                with open(target, "xb", opener=open_private) as file:
                    made.append(target)
                    file.write(f"{text}\n".encode())
                    sync_file(file)
        except OSError as error:
            for each in made:
                each.unlink()
            cause = "it exists, and a key is never replaced" if isinstance(error, FileExistsError) else error.strerror
            raise AuditError(f"Cannot write {target}: {cause}.") from None
        return cls(key)

    @classmethod
    def read(cls, path: Path, passphrase: Callable[[], str | None] = lambda: None) -> "SigningKey":
        """`passphrase` is called only if the key needs one."""
        content = _content(path, "key")
        key = _imported(content)
        if key is None and re.search(b"BEGIN (ENCRYPTED|OPENSSH) PRIVATE KEY", content):
            if not (given := passphrase()):
                raise AuditError(f"The key {path} needs its passphrase.")
            if not (key := _imported(content, given)):
                raise AuditError(f"Cannot open the key {path}: the passphrase is wrong, or it is no {_CURVE} key.")
        if key is None:
            raise AuditError(f"{path} is not an {_CURVE} key. `duos audit key` makes one.")
        if not key.has_private():
            raise AuditError(f"{path} is the public half of a key. Signing takes the private half.")
        return cls(key)

    def sign(self, head: str) -> bytes:
        fields = {
            "format": FORMAT,
            "head": head,
            "public_key": self._key.public_key().export_key(format="PEM"),
            "signature": eddsa.new(self._key, "rfc8032").sign(_message(head)).hex(),
        }
        return json.dumps(fields, indent=1).encode() + b"\n"


def check_signature(content: bytes, name: str) -> Signature:
    try:
        fields = json.loads(content[:_MOST_BYTES])
        if fields["format"] > FORMAT:
            raise AuditError(f"{name} has format {fields['format']}, and this release reads up to {FORMAT}. Upgrade.")
        head, signature = re.findall(r"\A[0-9a-f]{64}\Z", fields["head"])[0], bytes.fromhex(fields["signature"])
        if not (key := _imported(str(fields["public_key"]))):
            raise ValueError
    except (*_NO_KEY, RecursionError):
        raise SignatureError(f"{name} is not a signature from `duos audit`.") from None
    try:
        eddsa.new(key, "rfc8032").verify(_message(head), signature)
    except ValueError:
        raise SignatureError(f"{name} has been changed: its key did not sign its head.") from None
    return Signature(head, _fingerprint(key))


def read_signature(path: Path) -> Signature:
    return check_signature(_content(path, "signature"), str(path))


def read_signer(signer: Path | str) -> str:
    """The fingerprint of a public key's file, or a fingerprint as someone pasted it. Text is never taken for a file."""
    if isinstance(signer, str):
        with suppress(AuditError):
            return _PREFIX + read_head(signer.strip().lower().removeprefix(_PREFIX))
        raise AuditError(f"{signer[:100]!r} is not a key's fingerprint, which is {_PREFIX} and 64 hexadecimal digits.")
    if not (key := _imported(_content(signer, "public key"))):
        raise AuditError(f"{signer} is not a public {_CURVE} key.")
    return _fingerprint(key)
