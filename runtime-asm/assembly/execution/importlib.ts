// `importlib`. Its functions take a contract as a name or as an imported module.
import { asDict, Dict, dictGet, newDict } from "../collection/dict";
import {
  asText,
  boolean,
  charge,
  FALSE,
  Fault,
  FunctionFlag,
  fail,
  is,
  isAbsent,
  Kind,
  MISSING,
  Price,
  TRUE,
  Value,
} from "../core";
import { sha3Hex } from "../library/sha3";
import { isTrue } from "../protocol/compare";
import { itemsOf } from "../protocol/iteration";
import { isKeyword } from "../state/store";
import { textIsIdentifier } from "../text/classes";
import { encodeUtf8 } from "../text/utf8";
import { parameterNamed } from "./binding";
import { callWithKeywords } from "./call";
import { findModule, findSource, importModule, requireModule } from "./imports";
import { meetsItem } from "./interface";
import { contractInfo, readMetadata } from "./metadata";
import { asInstance, FunctionInfo, findExport, Module, moduleName, newClosure } from "./module";
import { isImportable, require } from "./names";

const UNDERSCORE = 0x5f;

function checkedName(name: Value): Value {
  return isImportable(name) ? name : fail(Fault.AssertionError, "Invalid contract name!");
}

function checkedTarget(contract: Value): Value {
  if (is(contract, Kind.Module) || is(contract, Kind.Str)) return contract;
  return fail(Fault.AssertionError, "Contract target must be a contract name or imported contract module!");
}

function imported(contract: Value): Value {
  return is(checkedTarget(contract), Kind.Module) ? contract : importlibImport(contract);
}

function existingName(contract: Value): Value {
  if (is(checkedTarget(contract), Kind.Module)) return moduleName(contract);
  if (!findSource(checkedName(contract))) fail(Fault.ImportError, "Module {s} not found", contract);
  return contract;
}

export function importlibImport(name: Value): Value {
  return importModule(checkedName(name));
}

export function importlibExists(contract: Value): Value {
  return boolean(is(checkedTarget(contract), Kind.Module) || (isImportable(contract) && findSource(contract) != null));
}

function moduleIfAny(contract: Value): Module | null {
  if (is(contract, Kind.Module)) return asInstance(contract).module;
  charge(Price.importContract);
  return isImportable(contract) ? findModule(contract) : null;
}

function exportNamed(module: Module, name: Value): FunctionInfo | null {
  require(is(name, Kind.Str), "Function name must be a string!");
  return findExport(module, name);
}

export function importlibHasExport(contract: Value, name: Value): Value {
  const module = moduleIfAny(contract);
  return boolean(module != null && exportNamed(module, name) != null);
}

function failNoExport(module: Module, name: Value): void {
  const text = asText(name);
  require(text.length > 0, "Function name must not be empty!");
  require(isTrue(textIsIdentifier(name)), "Function name must be a valid identifier!");
  const isUnderscored = text.at(0) == UNDERSCORE;
  require(!(
    isUnderscored &&
    text.length > 1 &&
    text.at(1) == UNDERSCORE
  ), "Private functions cannot be called dynamically!");
  require(!isUnderscored &&
    text.at(text.length - 1) != UNDERSCORE, "Dynamic function names cannot start or end with '_'!");
  fail(Fault.AssertionError, "Exported function {r} does not exist on contract {r}!", name, module.name);
}

/** Keywords that do not fit fail an assertion here, where an ordinary call has a TypeError. */
function checkedKeywords(module: Module, info: FunctionInfo, keywords: Value): Dict {
  require(is(keywords, Kind.Dict), "Dynamic call kwargs must be a dict!");
  const given = asDict(keywords);
  charge(Price.bindParameter, given.used);
  for (let index = 0; index < given.used; index++) {
    const key = given.keyAt(index);
    require(key == MISSING || is(key, Kind.Str), "Dynamic call kwargs keys must be strings!");
  }
  let matched = 0;
  for (let index = 0; index < info.names.length; index++) {
    if (dictGet(given, info.names.at(index)) != MISSING) matched++;
    else if (info.defaults.at(index) == MISSING) {
      const template = "Invalid kwargs for {s}.{s}: missing a required argument: {r}";
      fail(Fault.AssertionError, template, module.name, info.name, info.names.at(index));
    }
  }
  if (matched == given.length || info.flags & FunctionFlag.keywordRest) return given;
  let index = 0;
  while (given.keyAt(index) == MISSING || parameterNamed(info, given.keyAt(index)) < info.names.length) index++;
  const template = "Invalid kwargs for {s}.{s}: got an unexpected keyword argument {r}";
  fail(Fault.AssertionError, template, module.name, info.name, given.keyAt(index));
  return given;
}

export function importlibCall(contract: Value, name: Value, keywords: Value): Value {
  const instance = asInstance(imported(contract));
  const found = exportNamed(instance.module, name);
  if (!found) failNoExport(instance.module, name);
  const info = changetype<FunctionInfo>(found);
  const given = isAbsent(keywords) ? newDict() : checkedKeywords(instance.module, info, keywords);
  return callWithKeywords(newClosure(instance, info), given);
}

export function importlibEnforce(contract: Value, items: Value): Value {
  const module = asInstance(imported(contract)).module;
  const wanted = itemsOf(items);
  for (let index = 0; index < wanted.length; index++) if (!meetsItem(module, wanted.at(index))) return FALSE;
  return TRUE;
}

export function importlibOwnerOf(contract: Value): Value {
  return readMetadata(existingName(contract), "__owner__");
}

export function importlibContractInfo(contract: Value): Value {
  return contractInfo(existingName(contract));
}

export function importlibCodeHash(contract: Value, kind: Value): Value {
  const isOfCode = kind == MISSING || isKeyword(kind, "ir") || isKeyword(kind, "runtime");
  require(isOfCode || isKeyword(kind, "source"), "Hash kind must be 'ir' or 'source'!");
  const name = existingName(contract);
  const source = isOfCode ? MISSING : readMetadata(name, "__source__");
  if (is(source, Kind.Str)) {
    const bytes = encodeUtf8(asText(source));
    return sha3Hex(bytes.data, bytes.length);
  }
  charge(Price.importContract);
  return requireModule(name).bytecodeHash;
}
