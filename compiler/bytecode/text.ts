// The text form is what `importlib.code_hash` hashes, so it is part of consensus.
import { isImmediate } from "./constants.js";
import { shortKeys } from "./long-keys.js";
import type { Argument, BytecodeFunction, BytecodeModule, Constant, Instruction, Routine, Test } from "./types.js";

function spellUnit(unit: number): string {
  const plain = unit >= 32 && unit < 127 && unit !== 34 && unit !== 92;
  return plain ? String.fromCharCode(unit) : `\\u{${unit.toString(16)}}`;
}

/** A constant can have millions of units, so each is spelt once and the text is joined in one step. */
function quote(units: Iterable<number>): string {
  const spelt = new Map<number, string>();
  const parts: string[] = [];
  for (const unit of units) parts.push(spelt.get(unit) ?? spelt.set(unit, spellUnit(unit)).get(unit)!);
  return `"${parts.join("")}"`;
}

function printDecimal(scaled: bigint): string {
  const digits = (scaled < 0n ? -scaled : scaled).toString().padStart(31, "0");
  return `${scaled < 0n ? "-" : ""}${digits.slice(0, -30)}.${digits.slice(-30).replace(/(?<=.)0+$/, "")}`;
}

/** Longer constants are printed once and then named, which keeps the text linear in the source. */
const LONGEST_INLINE = 24;

class Printer {
  readonly definitions: string[] = [];
  readonly #printed = new Map<Constant, string>();
  readonly #named = new Map<string, string>();
  readonly #keyOf = shortKeys();

  constructor(private readonly module: BytecodeModule) {}

  #spell(constant: Constant): string {
    switch (constant.kind) {
      case "none":
        return "None";
      case "missing":
        return "missing";
      case "bool":
        return constant.value ? "True" : "False";
      case "int":
        return BigInt.asIntN(256, constant.value) === constant.value
          ? String(constant.value)
          : `hex(${constant.value.toString(16)})`;
      case "decimal":
        return printDecimal(constant.scaled);
      case "str":
        return quote(constant.codePoints);
      case "bytes":
        return `b${quote(constant.value)}`;
      case "tuple":
        return `(${this.list(constant.items)})`;
      case "type":
      case "library":
        return `${constant.kind}.${constant.of}`;
      case "native":
        return constant.native.symbol;
      case "store": {
        const place = JSON.stringify([constant.contract ?? null, constant.name]);
        return `${constant.of}(${place}, ${this.list([constant.default, constant.type])})`;
      }
      case "event":
        return `event(${JSON.stringify([constant.name, constant.fields])})`;
      default:
        return `${constant.kind}(${JSON.stringify(constant.name)}, ${this.argument(constant.detail)})`;
    }
  }

  argument(argument: Argument): string {
    if (typeof argument === "number") return `r${argument}`;
    if (isImmediate(argument)) return argument.kind === "immediate" ? `#${argument.value}` : `.${argument.name}`;
    let text = this.#printed.get(argument);
    if (text === undefined) {
      text = this.#spell(argument);
      if (text.length > LONGEST_INLINE) {
        const key = this.#keyOf(text);
        const name = this.#named.get(key) ?? `k${this.definitions.push(`k${this.definitions.length} = ${text}`) - 1}`;
        this.#named.set(key, name);
        text = name;
      }
      this.#printed.set(argument, text);
    }
    return text;
  }

  list(args: readonly Argument[]): string {
    return args.map((argument) => this.argument(argument)).join(", ");
  }

  #test({ name, args, negated }: Test): string {
    return `${negated ? "not " : ""}${name} ${this.list(args)}`;
  }

  #action(instruction: Instruction): string {
    switch (instruction.op) {
      case "charge":
        return `charge ${instruction.gas}`;
      case "move":
        return this.argument(instruction.source);
      case "getGlobal":
        return `g${instruction.global}`;
      case "setGlobal":
        return `g${instruction.global} = ${this.argument(instruction.source)}`;
      case "runtime":
        return `${instruction.name} ${this.list(instruction.args)}`.trimEnd();
      case "test":
        return this.#test(instruction.test);
      case "native":
        return `${instruction.native.symbol}(${this.list(instruction.args)})`;
      case "call":
        return `call ${this.module.functions[instruction.callee].name}(${this.list(instruction.args)})`;
      case "branchIf":
        return `branch L${instruction.label} if ${this.#test(instruction.test)}`;
      case "countDown":
        return `countDown r${instruction.counter} else L${instruction.label}`;
      case "return":
        return `return ${this.argument(instruction.source)}`;
      default:
        return `${instruction.op} L${instruction.label}`;
    }
  }

  routine(heading: string, routine: Routine): string {
    const cleared = routine.cleared.length ? `, cleared ${this.list(routine.cleared)}` : "";
    const lines = [`${heading}: registers ${routine.registers}, frames ${routine.frames}${cleared}`];
    let depth = 0;
    let line = 0;
    for (const instruction of routine.code) {
      if (instruction.op === "end") depth--;
      const margin = instruction.line === line ? "" : String(instruction.line);
      const target = "target" in instruction && instruction.target !== undefined ? `r${instruction.target} = ` : "";
      lines.push(`${margin.padStart(4)}  ${"  ".repeat(Math.min(depth, 12))}${target}${this.#action(instruction)}`);
      if (instruction.op === "block" || instruction.op === "loop") depth++;
      line = instruction.line;
    }
    return lines.join("\n");
  }

  heading({ name, role, signature, annotations }: BytecodeFunction): string {
    const parameters = signature.names.map((parameter, index) => {
      const value = signature.defaults[index];
      const initial = value.kind === "global" ? `g${value.global}` : this.argument(value);
      return `${index === signature.positional ? "*, " : ""}${parameter}${value.kind === "missing" ? "" : `=${initial}`}`;
    });
    if (signature.rest) parameters.push("*rest");
    if (signature.keywordRest) parameters.push("**rest");
    return `${role} ${name}(${parameters.join(", ")})${annotations ? ` typecheck(${this.list(annotations)})` : ""}`;
  }
}

export function printBytecode(module: BytecodeModule): string {
  const printer = new Printer(module);
  const routines = [
    printer.routine("module", module.body),
    ...module.functions.map((routine) => printer.routine(printer.heading(routine), routine)),
  ];
  const stores = module.stores.map(({ name, of }) => `store ${name}: ${of}`);
  const header = [module.rules.bytecodeVersion, `globals ${module.globals}`, ...stores, ...printer.definitions].join(
    "\n",
  );
  return `${[header, ...routines].join("\n\n")}\n`;
}
