# Typed tables. Anyone may create one. If a table has a column that is filled with the caller, anyone may write to it,
# and can change only their own rows. Any other table is its creator's to write to.
tables = Hash()
rows = Hash()
taken = Hash()

LETTERS = "abcdefghijklmnopqrstuvwxyz"
DIGITS = "0123456789"
LONGEST_NAME = 32
LONGEST_STRING = 1024
MOST_COLUMNS = 64
BITS = {"int32": 32, "int64": 64}
FLAGS = ["primary_key", "unique", "not_null", "caller"]
# Each type, with the limits that a column of it may set.
TYPES = {
    "string": ["min_length", "max_length"],
    "int32": ["min", "max"],
    "int64": ["min", "max"],
    "boolean": [],
    "uuid": [],
    "null": [],
}
# For each comparison, how a value may stand to its operand: below it, equal to it or above it.
OPERATORS = {"=": [0], "!=": [-1, 1], "<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1]}

Changed = LogEvent("Changed", {"table": indexed(str), "action": indexed(str), "count": int})


@export(typecheck=True)
def create_table(name: str, columns: list[dict]):
    name = checked_name(name)
    assert tables[name] is None, f"The table {name} exists"
    assert len(columns) <= MOST_COLUMNS, f"A table has at most {MOST_COLUMNS} columns"
    schema = {}
    for given in columns:
        column = checked_column(given)
        assert column["name"] not in schema, f"The column {column['name']} is given twice"
        schema[column["name"]] = column
    keys = [column["name"] for column in schema.values() if column.get("primary_key")]
    assert len(keys) == 1, "A table needs exactly one primary key"
    tables[name] = {"name": name, "creator": ctx.caller, "key": keys[0], "columns": schema}


@export(typecheck=True)
def insert(table: str, values: dict):
    schema = writable(table)
    row = {
        name: ctx.caller if column.get("caller") else column.get("default")
        for name, column in schema["columns"].items()
    }
    row.update(checked_values(schema, values))
    store(schema, row)
    Changed({"table": schema["name"], "action": "insert", "count": 1})


@export(typecheck=True)
def update(table: str, values: dict, where: list[list]) -> int:
    schema = writable(table)
    changes = checked_values(schema, values)
    removed = remove(schema, where)
    for row in removed:
        store(schema, {**row, **changes})
    Changed({"table": schema["name"], "action": "update", "count": len(removed)})
    return len(removed)


@export(typecheck=True)
def delete(table: str, where: list[list]) -> int:
    schema = writable(table)
    count = len(remove(schema, where))
    Changed({"table": schema["name"], "action": "delete", "count": count})
    return count


@export(typecheck=True)
def select(table: str, where: list[list]) -> list:
    """The rows that meet every [column, operator, value] of `where`, in the order of their primary keys."""
    schema = schema_of(table)
    by_key = {row[schema["key"]]: row for row in matching(schema, where)}
    return [by_key[key] for key in sorted(by_key)]


def checked_name(name):
    assert isinstance(name, str) and 0 < len(name) <= LONGEST_NAME, f"A name has 1 to {LONGEST_NAME} characters"
    lower = name.lower()
    is_plain = name.isascii() and all([character in LETTERS + DIGITS + "_" for character in lower])
    assert is_plain and lower[0] in LETTERS, f"{name} must be a letter, then letters, digits and underscores"
    return lower


def is_integer(value, bits):
    return isinstance(value, int) and not isinstance(value, bool) and -(2 ** (bits - 1)) <= value < 2 ** (bits - 1)


def is_uuid(text):
    groups = text.split("-")
    is_shaped = [len(group) for group in groups] == [8, 4, 4, 4, 12]
    is_hexadecimal = is_shaped and all([character in DIGITS + "abcdef-" for character in text])
    return is_hexadecimal and groups[2][0] in "12345" and groups[3][0] in "89ab"


def checked_column(given):
    name = checked_name(given.get("name"))
    kind = given.get("type")
    assert isinstance(kind, str) and kind in TYPES, f"{name} needs a type, one of {', '.join(TYPES)}"
    for attribute, value in given.items():
        if attribute in FLAGS:
            assert isinstance(value, bool), f"{attribute} of {name} must be true or false"
        elif attribute in TYPES[kind]:
            assert is_integer(value, 64), f"{attribute} of {name} must be an int64"
        else:
            assert attribute in ["name", "type", "default"], f"A column of type {kind} cannot have {attribute}"
    column = {**given, "name": name}
    if TYPES[kind]:
        least, most = [column.get(limit) for limit in TYPES[kind]]
        assert least is None or most is None or least <= most, f"No value is within the limits of {name}"
    if column.get("caller"):
        assert kind == "string" and "default" not in column, (
            f"{name} holds the caller, so it is a string with no default"
        )
    if "default" in column:
        column["default"] = typed(column, column["default"])
        check_limits(column, column["default"])
    return column


def typed(column, value):
    """The value as a column of its type holds it."""
    kind = column["type"]
    if value is None:
        return None
    if kind in BITS:
        fits = is_integer(value, BITS[kind])
    elif kind == "string":
        fits = isinstance(value, str) and len(value) <= LONGEST_STRING
    elif kind == "uuid":
        value = value.lower() if isinstance(value, str) else value
        fits = isinstance(value, str) and is_uuid(value)
    else:
        fits = kind == "boolean" and isinstance(value, bool)
    assert fits, f"{column['name']} takes a value of type {kind}"
    return value


def check_limits(column, value):
    name = column["name"]
    if value is None:
        assert not column.get("not_null") and not column.get("primary_key"), f"{name} cannot be null"
    elif TYPES[column["type"]]:
        least, most = TYPES[column["type"]]
        size = len(value) if isinstance(value, str) else value
        assert size >= column.get(least, size), f"{name} is below its {least} of {column[least]}"
        assert size <= column.get(most, size), f"{name} is above its {most} of {column[most]}"


def schema_of(table):
    schema = tables[checked_name(table)]
    assert schema, f"There is no table {table}"
    return schema


def caller_columns(schema):
    return [name for name, column in schema["columns"].items() if column.get("caller")]


def writable(table):
    schema = schema_of(table)
    assert caller_columns(schema) or ctx.caller == schema["creator"], f"Only its creator writes to {schema['name']}"
    return schema


def column_of(schema, name):
    column = schema["columns"].get(checked_name(name))
    assert column, f"{schema['name']} has no column {name}"
    return column


def checked_values(schema, values):
    checked = {}
    for name, value in values.items():
        column = column_of(schema, name)
        assert not column.get("caller"), f"{column['name']} is filled with the caller"
        assert column["name"] not in checked, f"The column {column['name']} is given twice"
        checked[column["name"]] = typed(column, value)
    return checked


def digest(value):
    """A part of a key may not hold a dot or a colon, and a value may."""
    return hashlib.sha256_text(str(value))


def unique_values(schema, row):
    names = [name for name, column in schema["columns"].items() if column.get("unique") or column.get("primary_key")]
    return [[name, digest(row[name])] for name in names if row[name] is not None]


def store(schema, row):
    for name, column in schema["columns"].items():
        check_limits(column, row[name])
    for name, value in unique_values(schema, row):
        assert not taken[schema["name"], name, value], f"Another row has this {name}"
        taken[schema["name"], name, value] = True
    rows[schema["name"], digest(row[schema["key"]])] = row


def remove(schema, where):
    removed = matching(schema, where + [[name, "=", ctx.caller] for name in caller_columns(schema)])
    for row in removed:
        rows[schema["name"], digest(row[schema["key"]])] = None
        for name, value in unique_values(schema, row):
            taken[schema["name"], name, value] = None
    return removed


def holds(value, operator, operand):
    """Only = and != can ask about null. As in SQL, a null meets no comparison with a value."""
    if operand is None:
        return (value is None) == (operator == "=")
    return value is not None and (value > operand) - (value < operand) in OPERATORS[operator]


def matching(schema, where):
    conditions = []
    for condition in where:
        assert len(condition) == 3, "A comparison is [column, operator, value]"
        name, operator, operand = condition
        assert isinstance(operator, str) and operator in OPERATORS, f"An operator is one of {' '.join(OPERATORS)}"
        assert operand is not None or operator in ["=", "!="], "Null has no order"
        column = column_of(schema, name)
        conditions.append([column["name"], operator, typed(column, operand)])
    # A row that is named by its key is read alone, so such a call costs the same in a table of any size.
    keys = [operand for name, operator, operand in conditions if name == schema["key"] and operator == "="]
    candidates = [rows[schema["name"], digest(keys[0])]] if keys else rows.all(schema["name"])
    return [
        row for row in candidates if row and all([holds(row[name], sign, value) for name, sign, value in conditions])
    ]
