// `importlib`. Its functions take a contract as a name or as an imported module.
import { asDict, newDict } from "../collection/dict";
import { asText, boolean, charge, FALSE, Fault, fail, is, isAbsent, Kind, MISSING, Price, TRUE, Value } from "../core";
import { sha3Hex } from "../library/sha3";
import { itemsOf } from "../protocol/iteration";
import { isKeyword } from "../state/store";
import { encodeUtf8 } from "../text/utf8";
import { callWithKeywords } from "./call";
import {
  findModule,
  findSource,
  hasNameCharacters,
  importModule,
  isReservedName,
  MOST_NAME_CHARACTERS,
  requireModule,
} from "./imports";
import { meetsItem } from "./interface";
import { contractInfo, readMetadata } from "./metadata";
import { asInstance, FunctionInfo, findExport, moduleName, newClosure } from "./module";

function isImportable(name: Value): bool {
  if (!is(name, Kind.Str)) return false;
  const text = asText(name);
  return text.length <= MOST_NAME_CHARACTERS && hasNameCharacters(text) && !isReservedName(text);
}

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
  return boolean(is(contract, Kind.Module) || (isImportable(contract) && findSource(contract) != null));
}

export function importlibHasExport(contract: Value, name: Value): Value {
  if (!is(name, Kind.Str)) return FALSE;
  if (is(contract, Kind.Module)) return boolean(findExport(asInstance(contract).module, name) != null);
  charge(Price.importContract);
  const module = isImportable(contract) ? findModule(contract) : null;
  return boolean(module != null && findExport(module, name) != null);
}

export function importlibCall(contract: Value, name: Value, keywords: Value): Value {
  if (!isAbsent(keywords) && !is(keywords, Kind.Dict))
    fail(Fault.AssertionError, "Dynamic call kwargs must be a dict!");
  const instance = asInstance(imported(contract));
  if (!is(name, Kind.Str)) fail(Fault.AssertionError, "Function name must be a string!");
  const info = findExport(instance.module, name);
  if (!info) {
    fail(Fault.AssertionError, "Exported function {r} does not exist on contract {r}!", name, instance.module.name);
  }
  const callee = newClosure(instance, changetype<FunctionInfo>(info));
  return callWithKeywords(callee, isAbsent(keywords) ? newDict() : asDict(keywords));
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
  const name = existingName(contract);
  if (kind != MISSING && isKeyword(kind, "source")) {
    const source = readMetadata(name, "__source__");
    if (is(source, Kind.Str)) {
      const bytes = encodeUtf8(asText(source));
      return sha3Hex(bytes.data, bytes.length);
    }
  } else if (kind != MISSING && !isKeyword(kind, "runtime") && !isKeyword(kind, "vm_ir")) {
    fail(Fault.AssertionError, "Unsupported code hash kind {r}", kind);
  }
  charge(Price.importContract);
  return requireModule(name).bytecodeHash;
}
