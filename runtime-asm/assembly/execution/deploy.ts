// `Contract.deploy`. Every rule is checked here, so that a factory can do nothing that `submission` would refuse.
import { asDict, newDict } from "../collection/dict";
import {
  asText,
  Builder,
  chargeUnweighted,
  Environment,
  Fault,
  Feature,
  FunctionFlag,
  fail,
  is,
  isAbsent,
  Kind,
  Limit,
  NONE,
  Price,
  Value,
} from "../core";
import { equal } from "../protocol/compare";
import { writeJson } from "../state/encode";
import { metadataKey, writeSource } from "../state/overlay";
import { isKeyword } from "../state/store";
import { encodedSize } from "../text/utf8";
import { requireZkEnabled } from "../zk/switch";
import { moduleFor } from "./cache";
import { runFunction, spreadKeywords } from "./call";
import {
  checkOwner,
  contextCaller,
  contextOwner,
  contextSigner,
  pushContext,
  restoreContext,
  runningContract,
} from "./context";
import { environment } from "./environment";
import { findSource, IMPORT_PADDING, instantiate } from "./imports";
import { writeMetadata } from "./metadata";
import { Module } from "./module";
import { checkContractName, isFilledStr, isSubmission, require } from "./names";

/** `con_`, as a little-endian word. */
const USER_PREFIX: u32 = 0x5f6e_6f63;

/** Any other name could be an account's, and the contract could then spend what the account owns. */
function hasUserPrefix(name: Value): bool {
  return asText(name).length >= 4 && load<u32>(asText(name).data) == USER_PREFIX;
}

function checkUnused(name: Value): void {
  if (findSource(name)) fail(Fault.Exception, "Contract already exists.");
}

function compile(name: Value, code: Value): Module {
  const size = asText(code).length > Limit.sourceBytes ? i32.MAX_VALUE : encodedSize(asText(code));
  require(size <= Limit.sourceBytes, "Contract source exceeds the maximum allowed size.");
  chargeUnweighted(Price.deployment);
  chargeUnweighted(Price.compileByte, size);
  const stored = Builder.begin();
  writeJson(stored, code);
  return moduleFor(name, stored.finishText());
}

function construct(module: Module, keywords: Value): void {
  const instance = instantiate(module);
  for (let index = module.functionCount - 1; index >= 0; index--) {
    const info = module.functionAt(index);
    if (!(info.flags & FunctionFlag.constructs)) continue;
    if (!isAbsent(keywords) && !is(keywords, Kind.Dict)) {
      fail(Fault.TypeError, "constructor_args must be a dict, not {t}", keywords);
    }
    const given = spreadKeywords(isAbsent(keywords) ? newDict() : asDict(keywords));
    runFunction(instance, info, IMPORT_PADDING, given.names, given.values.items, given.values.length);
    return;
  }
}

export function contractDeploy(
  name: Value,
  code: Value,
  owner: Value,
  keywords: Value,
  developer: Value,
  claimedDeployer: Value,
  claimedInitiator: Value,
): Value {
  const bySubmission = isSubmission(runningContract());
  // As in Xian, a factory deploys for its caller unless it names itself.
  const deployer = isAbsent(claimedDeployer) ? contextCaller(NONE) : claimedDeployer;
  const initiator = contextSigner(NONE);
  const isReal = equal(deployer, contextCaller(NONE)) || equal(deployer, runningContract());
  require(isReal, "The deployer must be the real one!");
  require(isAbsent(claimedInitiator) || equal(claimedInitiator, initiator), "The initiator must be the signer!");
  checkContractName(name);
  require(hasUserPrefix(name) || (bySubmission && isKeyword(deployer, "sys")), "Contract must start with con_!");
  checkUnused(name);
  if (!isFilledStr(code)) fail(Fault.TypeError, "Contract deployment requires non-empty source code.");
  if (!isAbsent(owner)) checkOwner(owner);
  require(isAbsent(developer) || isFilledStr(developer), "Developer must be None or a non-empty string!");

  const module = compile(name, code);
  if (Feature.zk && module.usesZk) requireZkEnabled(name);
  const outer = pushContext(name, deployer, isAbsent(owner) ? NONE : owner, name);
  construct(module, keywords);
  const finalOwner = contextOwner(NONE);
  restoreContext(outer);

  // The constructor may have deployed a contract under the same name.
  checkUnused(name);
  writeSource(metadataKey(name, "__source__"), code);
  writeMetadata(name, "__owner__", finalOwner);
  writeMetadata(name, "__submitted__", environment(Environment.now));
  writeMetadata(name, "__developer__", isAbsent(developer) ? contextCaller(NONE) : developer);
  writeMetadata(name, "__deployer__", deployer);
  writeMetadata(name, "__initiator__", initiator);
  return NONE;
}
