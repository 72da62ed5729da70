// A chain moves to newer rules at a height that its operators have agreed on. Each node is given that schedule, and
// the block at that height writes the change into the state, so that whatever starts from a later state follows it.
// An upgrade that governance has voted for joins the same schedule.
import { findRules, NEWEST_RULES, type Rules } from "../../gas/index.js";
import { ChainError } from "../errors.js";
import { demandAt, type Lookup, orElse, wholeOf } from "../network/stored.js";
import { namesOf, type Parameters, rulesNamed, type Upgrade } from "../store/layout.js";

const MOST_UPGRADES = 1000;

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 1;

/** A copy in the order of heights. It may hold rules that this build lacks: the chain runs until their height. */
export function readSchedule(upgrades: readonly Upgrade[]): Upgrade[] {
  if (!Array.isArray(upgrades) || upgrades.length > MOST_UPGRADES) {
    throw new ChainError("input", `upgrades must be a list of at most ${MOST_UPGRADES}`);
  }
  const schedule = upgrades.map((upgrade, index): Upgrade => {
    if (isCount(upgrade?.height) && isCount(upgrade.rules)) return { height: upgrade.height, rules: upgrade.rules };
    throw new ChainError("input", `upgrades[${index}] needs a height and rules that are whole numbers above 0`);
  });
  schedule.sort((first, second) => first.height - second.height);
  for (const [index, { height, rules }] of schedule.entries()) {
    const earlier = schedule[index - 1];
    if (!earlier || (earlier.height < height && earlier.rules < rules)) continue;
    const pair = `rules ${earlier.rules} at height ${earlier.height} and rules ${rules} at height ${height}`;
    throw new ChainError("input", `upgrades has ${pair}: each must be later and newer than the last`);
  }
  return schedule;
}

/** The coming upgrades with the one in `governance.upgrade`, which takes the place of any that contradict it. */
export function withVotedUpgrade(
  coming: Upgrade[],
  state: Lookup,
  rules: Rules,
  height: number,
  problems: string[],
): Upgrade[] {
  const read = (): Upgrade | undefined =>
    demandAt(state, "governance.upgrade", "a dict of a coming height and rules", (value) => {
      const [at, version] = ["height", "rules"].map((name) => (value instanceof Map ? wholeOf(value.get(name)) : 0));
      return at && version && (at > height || version <= rules.version) ? { height: at, rules: version } : undefined;
    });
  const voted = orElse(undefined, problems, read, "The rules stay as they are");
  if (!voted || voted.rules <= rules.version) return coming;
  const earlier = coming.filter((each) => each.height < voted.height && each.rules < voted.rules);
  return [...earlier, voted, ...coming.filter((each) => each.height > voted.height && each.rules > voted.rules)];
}

/** Refuses a state at this height whose rules this build lacks, or which has not kept to the schedule. */
export function checkSchedule(schedule: readonly Upgrade[], parameters: Parameters, height: number): void {
  const { version } = rulesNamed(parameters.engine)!;
  for (const upgrade of schedule) {
    const conflict = (fact: string): ChainError =>
      new ChainError(
        "format",
        `the upgrade to rules ${upgrade.rules} is set for height ${upgrade.height}, but ${fact}`,
      );
    const done = parameters.upgrades?.find(({ rules }) => rules === upgrade.rules);
    if (done && done.height !== upgrade.height) throw conflict(`the state made it at height ${done.height}`);
    if (!done && upgrade.rules < version) throw conflict(`the state is under rules ${version}, and cannot go back`);
    if (upgrade.rules > version && upgrade.height <= height) {
      const remedy = "correct the height, or restore a state from before it";
      throw conflict(`the state has reached height ${height} under rules ${version}: ${remedy}`);
    }
  }
}

/** The parameters of the block at a height, given those of the one before. They are the same object if none changes. */
export function parametersAt(
  schedule: readonly Upgrade[],
  before: Parameters,
  height: number,
): Parameters | ChainError {
  const upgrade = schedule.find((each) => each.height === height);
  if (!upgrade || upgrade.rules <= rulesNamed(before.engine)!.version) return before;
  const rules = findRules(upgrade.rules);
  if (rules) {
    return {
      ...before,
      engine: { ...before.engine, ...namesOf(rules) },
      upgrades: [...(before.upgrades ?? []), upgrade],
    };
  }
  const known = `this Kiln has rules up to ${NEWEST_RULES.version}`;
  const remedy = `install a release of kilnvm that has rules ${upgrade.rules}, and start it on the same state`;
  return new ChainError("format", `block ${height} is the first under rules ${upgrade.rules}, and ${known}: ${remedy}`);
}
