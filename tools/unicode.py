"""Writes the runtime's Unicode tables. Run it with Python 3.14, whose character database is Unicode 16."""

import sys
import textwrap
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Sequence
from pathlib import Path

VERSION = "16.0.0"
TARGET = Path(__file__).resolve().parent.parent / "runtime-asm/assembly/text/unicode.generated.ts"
LEAF_BITS = 3
BRANCH_BITS = 5


def is_case_ignorable(char: str) -> bool:
    """Python shows this property only through the rule for a final sigma, which looks past such characters."""
    return f"a{char}Σ".lower()[-1] == "ς" and f"{char}Σ".lower()[-1] == "σ"


CLASSES: dict[str, Callable[[str], bool]] = {
    "alpha": str.isalpha,
    "decimal": str.isdecimal,
    "digit": str.isdigit,
    "numeric": str.isnumeric,
    "lower": str.islower,
    "upper": str.isupper,
    "title": lambda char: char.istitle() and not char.isupper(),
    "caseIgnorable": is_case_ignorable,
    "printable": str.isprintable,
    "identifierStart": str.isidentifier,
    "identifierPart": lambda char: f"a{char}".isidentifier(),
    "space": str.isspace,
    "byteSpace": lambda char: char.isascii() and char.encode().isspace(),
    "lineBreak": lambda char: len(f"a{char}b".splitlines()) == 2,
    "byteLineBreak": lambda char: char in "\r\n",
}
MAPPINGS: list[Callable[[str], str]] = [str.lower, str.upper, str.title, str.casefold]


def intern[T: Hashable](items: Iterable[T]) -> tuple[list[T], list[int]]:
    """The distinct items, and each item's place among them."""
    places: dict[T, int] = {}
    numbers = [places.setdefault(item, len(places)) for item in items]
    return list(places), numbers


def fold_level(entries: Sequence[int], bits: int) -> tuple[list[int], list[int]]:
    """Shares equal blocks of entries. Gives the distinct blocks end to end, and each block's number."""
    size = 1 << bits
    blocks, numbers = intern(tuple(entries[at : at + size]) for at in range(0, len(entries), size))
    return [entry for block in blocks for entry in block], numbers


def describe(char: str, expansions: list[int]) -> tuple[int, ...]:
    classes = sum(test(char) << bit for bit, test in enumerate(CLASSES.values()))
    record = [classes | unicodedata.decimal(char, 0) << 16]
    for mapping in MAPPINGS:
        codes = [ord(mapped) for mapped in mapping(char)]
        if len(codes) == 1:
            record.append((codes[0] - ord(char)) * 4)
        else:
            record.append(len(expansions) * 4 + len(codes))
            expansions.extend(codes)
    return tuple(record)


def table(name: str, element: str, entries: Iterable[int]) -> str:
    lines = textwrap.wrap(", ".join(map(str, entries)), 150)
    body = "\n".join(line.replace(" ", "") for line in lines)
    return f"export const {name}: usize = memory.data<{element}>([\n{body}\n]);\n"


def main() -> None:
    if unicodedata.unidata_version != VERSION:
        sys.exit(f"This Python has Unicode {unicodedata.unidata_version}, but the runtime needs {VERSION}.")
    expansions: list[int] = []
    records, numbers = intern(describe(chr(code), expansions) for code in range(sys.maxunicode + 1))
    leaves, leaf_numbers = fold_level(numbers, LEAF_BITS)
    branches, roots = fold_level(leaf_numbers, BRANCH_BITS)
    if max(roots) > 0xFF:
        sys.exit("The trie's roots no longer fit a byte each.")
    parts = [
        f"// Unicode {VERSION}, written by tools/unicode.py. The layout is described in unicode.ts.\n",
        "export namespace CharacterClass {\n",
        *(f"  export const {name}: i32 = {1 << bit};\n" for bit, name in enumerate(CLASSES)),
        "}\n",
        f"export const LEAF_BITS: i32 = {LEAF_BITS};\n",
        f"export const BRANCH_BITS: i32 = {BRANCH_BITS};\n",
        table("NARROW_CLASSES", "u16", [records[number][0] & 0xFFFF for number in numbers[:128]] + [0] * 128),
        table("ROOTS", "u8", roots),
        table("BRANCHES", "u16", branches),
        table("LEAVES", "u16", leaves),
        table("RECORDS", "i32", (field for record in records for field in record)),
        table("EXPANSIONS", "u16", expansions),
    ]
    TARGET.write_text("".join(parts), encoding="ascii")


if __name__ == "__main__":
    main()
