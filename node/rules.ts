import { type Chain, namesOf, rulesNamed, type Upgrade } from "../chain/index.js";
import { ALL_RULES, findRules, NEWEST_RULES, openFaults, rulesOf } from "../gas/index.js";
import type { Log } from "./log.js";
import type { Settings } from "./settings.js";

/** Chooses the rules of a genesis, and tells the operator which rules the chain follows and which are coming. */
export class NodeRules {
  private announced: number | undefined;
  private schedule = "";
  private readonly warnings = new Set<string>();

  constructor(
    private readonly chain: Chain,
    private readonly settings: Settings["xian"],
    private readonly log: Log,
  ) {}

  /** The version of the last commit, or before there is one, of the genesis file. */
  get version(): number | undefined {
    return this.chain.rules ?? this.announced;
  }

  /** The next upgrade that changes the rules. */
  get coming(): Upgrade | undefined {
    return this.upgradesPast(this.version)[0];
  }

  /**
   * The genesis decides, since every node has the same. The first release recorded rules 1 whether or not anything
   * named them, so a genesis state that is there already comes before the newest rules.
   */
  ofGenesis(named: number | undefined): number {
    const configured = rulesNamed(this.settings.execution.engine as Record<string, string>)?.version;
    if (named !== undefined && configured !== undefined && named !== configured) {
      this.warnOnce(
        `The genesis names rules ${named}, so the chain begins under them, though [xian.execution.engine] names rules ` +
          `${configured}. A chain changes its rules by \`upgrades\` in [xian]`,
      );
    }
    const version = named ?? configured ?? this.chain.rules;
    if (version !== undefined) return version;
    const { bytecode_version, gas_schedule } = namesOf(ALL_RULES[0]);
    this.warnOnce(
      `Neither the genesis nor the settings name the rules, so the chain begins under rules ${NEWEST_RULES.version}. ` +
        `For a chain that the earlier release began, name rules 1: under [xian.execution.engine] in config.toml, set ` +
        `bytecode_version = "${bytecode_version}" and gas_schedule = "${gas_schedule}"`,
    );
    return NEWEST_RULES.version;
  }

  /** Logs the rules at start-up, when they may not be known yet, and again whenever they or the upgrades change. */
  announce(version: number | undefined): void {
    const upgrades = this.upgradesPast(version);
    const schedule = JSON.stringify(upgrades);
    if (version !== undefined && version === this.announced && schedule === this.schedule) return;
    [this.announced, this.schedule] = [version, schedule];
    if (version !== undefined) {
      const fields = { rules: version, upgrade_height: upgrades[0]?.height, upgrade_rules: upgrades[0]?.rules };
      this.log("INFO", `The chain is under rules ${version}`, fields);
      const faults = openFaults(rulesOf(version));
      const remedy = `An upgrade to rules ${NEWEST_RULES.version} closes them`;
      if (faults.length > 0) this.warnOnce(`Under rules ${version} these remain open: ${faults.join("; ")}. ${remedy}`);
    }
    for (const { height, rules } of upgrades.filter(({ rules }) => !findRules(rules))) {
      this.warnOnce(
        `This Kiln has rules up to ${NEWEST_RULES.version}, and will stop before block ${height}: ` +
          `install a release of kilnvm that has rules ${rules}`,
      );
    }
  }

  private upgradesPast(version = 0): Upgrade[] {
    return this.chain.comingUpgrades.filter(({ rules }) => rules > version);
  }

  private warnOnce(message: string): void {
    if (!this.warnings.has(message)) this.log("WARNING", message);
    this.warnings.add(message);
  }
}
