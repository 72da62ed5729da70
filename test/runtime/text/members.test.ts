import { expect, test } from "vitest";
import { evaluate } from "../../support/contracts.js";

/** For a value of each type, the public names in its `dir()` in CPython 3.14. */
const MEMBERS = {
  "''": `capitalize casefold center count encode endswith expandtabs find format format_map index
    isalnum isalpha isascii isdecimal isdigit isidentifier islower isnumeric isprintable isspace
    istitle isupper join ljust lower lstrip maketrans partition removeprefix removesuffix replace
    rfind rindex rjust rpartition rsplit rstrip split splitlines startswith strip swapcase title
    translate upper zfill`,
  "b''": `capitalize center count decode endswith expandtabs find fromhex hex index isalnum isalpha
    isascii isdigit islower isspace istitle isupper join ljust lower lstrip maketrans partition
    removeprefix removesuffix replace rfind rindex rjust rpartition rsplit rstrip split splitlines
    startswith strip swapcase title translate upper zfill`,
  "bytearray()": `append capitalize center clear copy count decode endswith expandtabs extend find fromhex hex
    index insert isalnum isalpha isascii isdigit islower isspace istitle isupper join ljust lower
    lstrip maketrans partition pop remove removeprefix removesuffix replace resize reverse rfind
    rindex rjust rpartition rsplit rstrip split splitlines startswith strip swapcase title
    translate upper zfill`,
  "int()": `as_integer_ratio bit_count bit_length conjugate denominator from_bytes imag is_integer
    numerator real to_bytes`,
  "float()": `as_integer_ratio conjugate from_number fromhex hex imag is_integer real`,
};

test.each(Object.entries(MEMBERS))("%s has every member that Python gives it", (value, members) => {
  const names = [...members.split(/\s+/), "nothing"];
  const outcomes = evaluate(names.map((name) => `len([${value}.${name}])`));
  expect(names.filter((_, index) => outcomes[index] !== "1")).toEqual(["nothing"]);
});
