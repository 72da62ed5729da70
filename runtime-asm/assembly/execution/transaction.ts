// Runs the steps that are transactions: `call` and `deploy`.
import { asDict, Dict, dictSet, newDict } from "../collection/dict";
import {
  asText,
  Builder,
  CallField,
  Chi,
  charge,
  Fault,
  fail,
  is,
  isSmall,
  Kind,
  Limit,
  literal,
  Price,
  small,
  smallOf,
  Text,
  Value,
  viewText,
} from "../core";
import { resetRandom } from "../library/random";
import { toDecimal } from "../number/decimal";
import { writeJson } from "../state/encode";
import { resetEvents } from "../state/events";
import { readKey, resetOverlay } from "../state/overlay";
import { requireExport } from "./attributes";
import { trimModules } from "./cache";
import { runFunction, spreadKeywords } from "./call";
import { openContext } from "./context";
import { useEnvironment, useInputHash } from "./environment";
import { instantiate, requireModule } from "./imports";
import { chargeOutput, startMeter, succeed } from "./receipt";
import { decodeField, Field, failField, fieldText, objectField, stringField } from "./request";

/** So that gas is exact as a JavaScript number. */
const MOST_CHI: i64 = 1_000_000_000_000;

function checkedChi(chi: i64): i64 {
  if (<u64>chi > <u64>MOST_CHI) failField(Field.chi, '"{s}" must be a whole number from 0 to 10^12');
  return chi;
}

function chiLimit(): i64 {
  const text = fieldText(Field.chi);
  if (!text) return Chi.standard;
  const chi = decodeField(text);
  return checkedChi(isSmall(chi) ? smallOf(chi) : -1);
}

function start(chi: i64): void {
  trimModules();
  resetOverlay();
  resetEvents();
  resetRandom();
  startMeter(chi);
  charge(Price.transaction);
}

/** Reads what is left of the step, starts the meter, and gives the signer. */
function begin(): Value {
  const signer = fieldText(Field.signer) ? decodeField(stringField(Field.signer)) : literal("sys");
  const chi = chiLimit();
  useEnvironment(fieldText(Field.env));
  start(chi);
  return signer;
}

function receive(text: Text): Value {
  charge(Price.byteSent, text.length);
  return decodeField(text);
}

function receiveArguments(text: Text): Value {
  if (text.length > Limit.argumentBytes) {
    fail(Fault.ValueError, "The arguments are longer than {s} bytes.", small(Limit.argumentBytes));
  }
  return receive(text);
}

function run(signer: Value, contract: Value, name: Value, keywords: Dict): void {
  const text = asText(name);
  charge(Price.byteSent, <i64>asText(signer).length + asText(contract).length + text.length);
  if (text.length >= 2 && text.at(0) == 0x5f && text.at(1) == 0x5f) {
    fail(Fault.AssertionError, "Private method not callable.");
  }
  const module = requireModule(contract);
  openContext(signer, contract, name, readKey(module.ownerKey));
  const instance = instantiate(module);
  const info = requireExport(module, name);
  const given = spreadKeywords(keywords);
  const values = given.values;
  for (let index = 0; index < values.length; index++) {
    if (is(values.at(index), Kind.Float)) values.put(index, toDecimal(values.at(index)));
  }
  const result = runFunction(instance, info, 0, given.names, values.items, values.length);

  const out = Builder.begin();
  if (!writeJson(out, result, Limit.returnedBytes)) {
    fail(Fault.AssertionError, "Return value exceeds the maximum allowed size.");
  }
  chargeOutput(out.length);
  succeed(out);
}

function receiveKeywords(text: Text): Dict {
  const keywords = receiveArguments(text);
  if (!is(keywords, Kind.Dict)) fail(Fault.TypeError, "The arguments must be a dict, not {t}", keywords);
  return asDict(keywords);
}

export function runCall(): void {
  const contract = decodeField(stringField(Field.contract));
  const name = decodeField(stringField(Field.functionName));
  const text = objectField(Field.kwargs);
  const signer = begin();
  run(signer, contract, name, text ? receiveKeywords(text) : newDict());
}

/** One of the texts of a call that is laid out as `CallField` says. */
function callField(call: usize, field: CallField): Text {
  let at = call + ((CallField.inputHash + 1) << 2);
  for (let earlier = 0; earlier < field; earlier++) at += load<usize>(call + (earlier << 2));
  return viewText(at, load<i32>(call + (field << 2)));
}

/** The host has made sure that `kwargs` is an object, and that the other fields are strings. */
export function runCallFields(call: usize, chi: i64): void {
  const contract = decodeField(callField(call, CallField.contract));
  const name = decodeField(callField(call, CallField.functionName));
  const signer = decodeField(callField(call, CallField.signer));
  const text = callField(call, CallField.kwargs);
  useInputHash(decodeField(callField(call, CallField.inputHash)));
  start(checkedChi(chi));
  run(signer, contract, name, receiveKeywords(text));
}

export function runDeployment(): void {
  const name = stringField(Field.name);
  const code = stringField(Field.code);
  const owner = fieldText(Field.owner);
  const given = objectField(Field.args);
  const signer = begin();
  const keywords = newDict();
  dictSet(keywords, literal("name"), receive(name));
  dictSet(keywords, literal("code"), receive(code));
  if (owner) dictSet(keywords, literal("owner"), receiveArguments(owner));
  if (given) dictSet(keywords, literal("constructor_args"), receiveArguments(given));
  run(signer, literal("submission"), literal("submit_contract"), keywords);
}
