import { TestChain } from "kilnvm/testing";
import { expect, test } from "vitest";

const ID = { name: "Id", type: "int32", primary_key: true };
const TOKEN = "123E4567-E89B-42D3-A456-426614174000";

function setUp() {
  const tables = new TestChain({ signer: "ann" }).deployFile(new URL("tables.py", import.meta.url));
  const columns = [
    ID,
    { name: "name", type: "string", unique: true, not_null: true, min_length: 2, max_length: 5 },
    { name: "age", type: "int64", min: 0, max: 150 },
    { name: "active", type: "boolean", default: true },
    { name: "token", type: "uuid", unique: true },
  ];
  tables.call("create_table", { name: "People", columns });
  const insert = (values: object) => tables.call("insert", { table: "people", values });
  insert({ id: 10, name: "a.b:c", age: 30, token: TOKEN });
  insert({ ID: 9, name: "bea", age: 40, active: false });
  insert({ id: -1, name: "cy" });
  const ids = (...where: unknown[][]) => tables.call("select", { table: "PEOPLE", where }).map(({ id }) => Number(id));
  return { tables, insert, ids };
}

test("rows get their defaults, and are chosen by comparisons", () => {
  const { tables, ids } = setUp();
  expect(tables.call("select", { table: "people", where: [["id", "=", 10]] })).toEqual([
    { id: 10n, name: "a.b:c", age: 30n, active: true, token: TOKEN.toLowerCase() },
  ]);
  const byAge = ["=", "!=", "<", "<=", ">", ">="].map((operator) => ids(["age", operator, 30]));
  expect(byAge).toEqual([[10], [9], [], [10], [9], [9, 10]]);
  expect([ids(), ids(["age", "=", null]), ids(["age", "!=", null], ["name", ">", "b"])]).toEqual([
    [-1, 9, 10],
    [-1],
    [9],
  ]);
  expect([ids(["token", "=", TOKEN]), ids(["id", "=", 9], ["active", "=", true])]).toEqual([[10], []]);
});

test.each([
  [{ id: 10 }, "Another row has this id"],
  [{ name: "bea" }, "Another row has this name"],
  [{ token: TOKEN.toLowerCase() }, "Another row has this token"],
  [{ id: null }, "id cannot be null"],
  [{ name: null }, "name cannot be null"],
  [{ id: 2 ** 31 }, "id takes a value of type int32"],
  [{ age: true }, "age takes a value of type int64"],
  [{ active: 1 }, "active takes a value of type boolean"],
  [{ token: TOKEN.replace("-42", "-02") }, "token takes a value of type uuid"],
  [{ age: -1 }, "age is below its min of 0"],
  [{ age: 151 }, "age is above its max of 150"],
  [{ name: "d" }, "name is below its min_length of 2"],
  [{ name: "deirdre" }, "name is above its max_length of 5"],
  [{ height: 1 }, "people has no column height"],
])("neither an insert nor an update may give %j", (values, message) => {
  const { tables, insert } = setUp();
  expect(() => insert({ id: 1, name: "dee", ...values })).toThrow(message);
  expect(() => tables.call("update", { table: "people", values, where: [["id", "=", -1]] })).toThrow(message);
});

test("an update and a delete free the unique values that they give up", () => {
  const { tables, insert, ids } = setUp();
  expect(() => tables.call("update", { table: "people", values: { name: "all" }, where: [] })).toThrow("Another row");
  expect(tables.call("update", { table: "people", values: { id: 1, name: "dee" }, where: [["age", ">", 35]] })).toBe(
    1n,
  );
  expect(tables.call("delete", { table: "people", where: [["active", "=", true]] })).toBe(2n);
  insert({ id: 9, name: "bea", token: TOKEN });
  expect(ids()).toEqual([1, 9]);
});

test("a table with a column for the caller is open to all, each for their own rows", () => {
  const { tables } = setUp();
  const bea = tables.as("bea");
  expect(() => bea.call("delete", { table: "people", where: [] })).toThrow("Only its creator writes to people");
  tables.call("create_table", { name: "posts", columns: [ID, { name: "author", type: "string", caller: true }] });
  tables.call("insert", { table: "posts", values: { id: 1 } });
  bea.call("insert", { table: "posts", values: { id: 2 } });
  expect(() => bea.call("insert", { table: "posts", values: { id: 3, author: "ann" } })).toThrow(
    "filled with the caller",
  );
  expect(bea.call("delete", { table: "posts", where: [] })).toBe(1n);
  expect(bea.call("select", { table: "posts", where: [] })).toEqual([{ id: 1n, author: "ann" }]);
});

test.each([
  ["people", [ID], "The table people exists"],
  ["1st", [ID], "must be a letter, then"],
  ["\u212aelvin", [ID], "must be a letter, then"],
  ["x".repeat(33), [ID], "A name has 1 to 32 characters"],
  ["t", [], "exactly one primary key"],
  ["t", [ID, { ...ID, name: "other" }], "exactly one primary key"],
  ["t", [ID, { name: "ID", type: "string" }], "The column id is given twice"],
  ["t", [{ ...ID, type: "float" }], "id needs a type"],
  ["t", [{ ...ID, max_length: 3 }], "type int32 cannot have max_length"],
  ["t", [{ ...ID, min: 2, max: 1 }], "No value is within the limits"],
  ["t", [{ ...ID, min: 2, default: 1 }], "id is below its min"],
  ["t", [{ ...ID, caller: true }], "it is a string with no default"],
])("the table %s of %j is refused", (name, columns, message) => {
  expect(() => setUp().tables.call("create_table", { name, columns })).toThrow(message);
});
