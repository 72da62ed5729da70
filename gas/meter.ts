import type binaryen from "binaryen";

/** binaryen's module object. It is passed in, so that only a caller that compiles has to load it. */
export type Binaryen = typeof binaryen;

/** A function's view of the gas that is left: an i64 in memory, which a function with loops mirrors in a local. */
export interface Counter {
  readonly address: number;
  readonly local?: number;
}

export interface BasicBlock {
  /** An empty Wasm block at the start of the basic block. */
  readonly head: binaryen.ExpressionRef;
  readonly gas: number;
  /** An i32 to hand to the `exhausted` label. */
  readonly site: number;
}

export interface MeteredFunction {
  readonly counter: Counter;
  readonly blocks: readonly BasicBlock[];
  /** A label around the whole body, which takes the site of the block that cannot be paid for. */
  readonly exhausted: string;
  /** An i64 local that the charges may overwrite. */
  readonly scratch: number;
}

const loadGas = (module: binaryen.Module, { address }: Counter): binaryen.ExpressionRef =>
  module.i64.load(address, 8, module.i32.const(0));

const storeGas = (module: binaryen.Module, { address }: Counter, gas: binaryen.ExpressionRef): binaryen.ExpressionRef =>
  module.i64.store(address, 8, module.i32.const(0), gas);

/** What must run before control leaves the function, by a call or a return. */
export function publishGas(binaryen: Binaryen, module: binaryen.Module, counter: Counter): binaryen.ExpressionRef[] {
  return counter.local === undefined ? [] : [storeGas(module, counter, module.local.get(counter.local, binaryen.i64))];
}

/** What must run when control enters the function, or comes back to it. */
export function refreshGas(module: binaryen.Module, counter: Counter): binaryen.ExpressionRef[] {
  return counter.local === undefined ? [] : [module.local.set(counter.local, loadGas(module, counter))];
}

export const readGas = (binaryen: Binaryen, module: binaryen.Module, counter: Counter): binaryen.ExpressionRef =>
  counter.local === undefined ? loadGas(module, counter) : module.local.get(counter.local, binaryen.i64);

/** For code that has made sure of enough gas beforehand. The amount is an i64. */
export function spendGas(
  binaryen: Binaryen,
  module: binaryen.Module,
  counter: Counter,
  amount: binaryen.ExpressionRef,
): binaryen.ExpressionRef {
  const left = module.i64.sub(readGas(binaryen, module, counter), amount);
  return counter.local === undefined ? storeGas(module, counter, left) : module.local.set(counter.local, left);
}

/** binaryen has this, but its types do not. */
export function appendToBlock(binaryen: Binaryen, block: binaryen.ExpressionRef, child: binaryen.ExpressionRef): void {
  (binaryen as unknown as { Block: { appendChild(block: number, child: number): void } }).Block.appendChild(
    block,
    child,
  );
}

/** Makes each basic block pay on entry, and leave for `exhausted` if the counter falls below zero. */
export function injectMetering(
  binaryen: Binaryen,
  module: binaryen.Module,
  functions: readonly MeteredFunction[],
): void {
  const { i32, i64, local } = module;
  for (const { counter, blocks, exhausted, scratch } of functions) {
    const held = counter.local ?? scratch;
    for (const { head, gas, site } of blocks) {
      const before = readGas(binaryen, module, counter);
      let after = local.tee(held, i64.sub(before, i64.const(BigInt(gas))), binaryen.i64);
      if (counter.local === undefined) {
        appendToBlock(binaryen, head, storeGas(module, counter, after));
        after = local.get(held, binaryen.i64);
      }
      appendToBlock(binaryen, head, module.drop(module.br(exhausted, i64.lt_s(after, i64.const(0n)), i32.const(site))));
    }
  }
}
