// The versions of the rules. Whatever can change a receipt, a refusal in a block or a root belongs to one, and a
// released version never changes. Code asks for a feature by its name, never for a version's number.

interface FeatureNote {
  /** What the feature does. The manual's list of versions is made of these. */
  readonly change: string;
  /** What a stranger can do to a chain that lacks it, if anything. A node says so at start-up. */
  readonly without?: string;
}

/** Oldest first. Each version has the features of those before it, and its own. */
export const VERSIONS = [
  { version: 1, bytecodeVersion: "kiln-bc-1", gasSchedule: "kiln-gas-1", features: {} },
  {
    version: 2,
    bytecodeVersion: "kiln-bc-2",
    gasSchedule: "kiln-gas-2",
    features: {
      separateNames: {
        change:
          "A name with two meanings is read as in Xian: an export or an import does not replace a store or an event",
      },
      semicolons: {
        change: "A source with semicolons deploys, though the linter still reports them",
      },
      escapedTags: {
        change: "A dict whose key is the name of an encoding tag is stored and returned as the dict that it is",
        without: "a stored dict whose key is an encoding tag is misread, which can lock a contract",
      },
      paidMisses: {
        change: "Gas counts several times once a transaction has allocated more than the processor's caches hold",
        without: "subscripts that miss the processor's caches cost too little gas",
      },
      paidOutput: {
        change: "A long result or message costs what a write does, and errors are cut short in blocks and tracebacks",
        without: "long results and error messages fill blocks for too little gas",
      },
      paidTransactions: {
        change: "A transaction on a chain pays a least chi that grows with its size, and a padded one is refused",
        without: "a transaction can pay less than it costs to verify and keep, and a proposer can pad one",
      },
      paidLoading: {
        change: "A transaction pays to load constants far larger than their source, and very many contracts",
        without: "loading large constants or very many contracts costs too little gas",
      },
      zk: {
        change: "Contracts may use the `zk` module",
      },
      governedNetwork: {
        change: "The state sets the chi rate, the sharing of fees, the validators, patches and upgrades",
      },
    },
  },
] as const satisfies readonly {
  version: number;
  bytecodeVersion: string;
  gasSchedule: string;
  features: Record<string, FeatureNote>;
}[];

type FeaturesOf<Version> = Version extends { features: infer Features } ? keyof Features : never;
export type Feature = FeaturesOf<(typeof VERSIONS)[number]>;

export const FEATURES = Object.assign({}, ...VERSIONS.map(({ features }) => features)) as Readonly<
  Record<Feature, FeatureNote>
>;

export interface Rules {
  readonly version: number;
  /** The two names by which a genesis and a state give the version. */
  readonly bytecodeVersion: string;
  readonly gasSchedule: string;
  has(feature: Feature): boolean;
}

export interface RulesOption {
  /** The version of the rules; the newest unless given. */
  readonly rules?: number;
}

export const ALL_RULES: readonly Rules[] = VERSIONS.map(({ version, bytecodeVersion, gasSchedule }, index) => {
  const features = new Set(VERSIONS.slice(0, index + 1).flatMap((each) => Object.keys(each.features)));
  return { version, bytecodeVersion, gasSchedule, has: (feature) => features.has(feature) };
});

export const NEWEST_RULES: Rules = ALL_RULES.at(-1)!;
export const { bytecodeVersion: BYTECODE_VERSION, gasSchedule: GAS_SCHEDULE } = NEWEST_RULES;

export const findRules = (version: number): Rules | undefined => ALL_RULES.find((rules) => rules.version === version);

export function rulesOf(version: number = NEWEST_RULES.version): Rules {
  const rules = findRules(version);
  if (rules) return rules;
  const known = ALL_RULES.map((each) => each.version).join(", ");
  throw new RangeError(`This Kiln has no rules ${JSON.stringify(version)}; its versions are ${known}`);
}

/** What later versions have closed and these rules leave open. */
export const openFaults = (rules: Rules): string[] =>
  Object.entries(FEATURES).flatMap(([feature, { without }]) =>
    without && !rules.has(feature as Feature) ? without : [],
  );
