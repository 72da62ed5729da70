"""The hashes of a contract's `hashlib`, for tests that work out what to expect."""

import hashlib


def _hex_or_text(text: str) -> bytes:
    try:
        return bytes.fromhex(text)
    except ValueError:
        return text.encode()


def sha3_text(text: str) -> str:
    return hashlib.sha3_256(text.encode()).hexdigest()


def sha3_hex(text: str) -> str:
    return hashlib.sha3_256(bytes.fromhex(text)).hexdigest()


def sha3(text: str) -> str:
    return hashlib.sha3_256(_hex_or_text(text)).hexdigest()


def sha256_text(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def sha256_hex(text: str) -> str:
    return hashlib.sha256(bytes.fromhex(text)).hexdigest()


def sha256(text: str) -> str:
    return hashlib.sha256(_hex_or_text(text)).hexdigest()
