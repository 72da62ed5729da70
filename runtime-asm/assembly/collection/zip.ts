import {
  asList,
  charge,
  create,
  enterNested,
  Fault,
  fail,
  Kind,
  List,
  leaveNested,
  literal,
  MISSING,
  newList,
  Price,
  payloadOf,
  small,
  tagged,
  tupleValue,
  Value,
} from "../core";
import { isTrue } from "../protocol/compare";
import { advance, iterate } from "../protocol/iteration";

@unmanaged
class Zip {
  iterators!: List;
  strict!: bool;
}

export function iterateEach(iterables: List): List {
  charge(Price.newSequence, iterables.length);
  const iterators = newList(iterables.length);
  for (let index = 0; index < iterables.length; index++) iterators.put(index, iterate(iterables.at(index)));
  return iterators;
}

/** Puts each iterator's next item in `row`, and gives how many had one before any ran out. */
export function fillRow(row: List, iterators: List): i32 {
  for (let index = 0; index < iterators.length; index++) {
    const item = advance(iterators.at(index));
    if (item == MISSING) return index;
    row.put(index, item);
  }
  return iterators.length;
}

export function zipNew(strict: Value, iterables: Value): Value {
  const zip = create<Zip>();
  zip.strict = strict != MISSING && isTrue(strict);
  zip.iterators = iterateEach(asList(iterables));
  return tagged(Kind.Zip, changetype<usize>(zip));
}

function failLength(index: i32, relation: string): void {
  const template =
    index == 1 ? "zip() argument {s} is {s} than argument 1" : "zip() argument {s} is {s} than arguments 1-{s}";
  fail(Fault.ValueError, template, small(index + 1), literal(relation), small(index));
}

function checkSameLength(iterators: List, ended: i32): void {
  if (ended) failLength(ended, "shorter");
  for (let index = 1; index < iterators.length; index++) {
    if (advance(iterators.at(index)) != MISSING) failLength(index, "longer");
  }
}

export function zipNext(value: Value): Value {
  const zip = changetype<Zip>(payloadOf(value));
  const count = zip.iterators.length;
  if (!count) return MISSING;
  charge(Price.newSequence);
  charge(Price.copy, (<i64>count) << 3);
  const row = newList(count);
  enterNested();
  const filled = fillRow(row, zip.iterators);
  if (filled < count && zip.strict) checkSameLength(zip.iterators, filled);
  leaveNested();
  return filled < count ? MISSING : tupleValue(row);
}
