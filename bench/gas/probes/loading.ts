import type { AnyProbe } from "../probe.js";

const DEPTH = 48;
const CHARACTERS = 130_000;
/** Each `=` repeats the text of all that it encloses, so this has 48 times the constants that its size suggests. */
const [OPENING, CLOSING] = [`def unused():\n return ${'f"{'.repeat(DEPTH)}'é`, `'${'=}"'.repeat(DEPTH)}\n`];
const EXPORT = "@export\ndef f():\n return 1\n";

const quoted = JSON.stringify;

export const probes: readonly AnyProbe[] = [
  {
    // The two together overflow the runtime's cache, so every transaction has to load them.
    covers: ["loadWeight"],
    peer: `${EXPORT}${OPENING}${"a".repeat(CHARACTERS)}${CLOSING}`,
    module: `@construct
def seed():
    Contract.deploy(name="con_twin", code="".join([${quoted(EXPORT + OPENING)}, "a" * ${CHARACTERS}, ${quoted(CLOSING)}]))`,
    body: 'importlib.import_module("con_peer")\nimportlib.import_module("con_twin")',
  },
  {
    covers: ["loadContract"],
    module: `@construct
def seed():
    for index in range(250):
        Contract.deploy(name=f"con_{index}", code=${quoted(EXPORT)})`,
    body: 'for index in range(250):\n    importlib.import_module(f"con_{index}")',
  },
];
