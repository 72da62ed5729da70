import type { NodeClient } from "../../node/index.js";
import { ExitCode, UserError } from "../errors.js";

export interface Validator {
  account: string;
  power: number;
}

export async function activeValidators(client: NodeClient): Promise<Validator[]> {
  const validators: Validator[] = JSON.parse((await client.query("/validators_active")) ?? "[]");
  if (validators.length > 0) return validators;
  throw new UserError("This chain's state lists no validators: they are fixed by its genesis", ExitCode.failure);
}

/** Counts votes as the system contracts do: by the power that the voters have now. */
export class Electorate {
  constructor(private readonly validators: readonly Validator[]) {}

  /** The least power that is more than two thirds. */
  get majority(): number {
    return Math.floor((2 * this.powerOf(this.validators.map(({ account }) => account))) / 3) + 1;
  }

  powerOf(voters: readonly string[]): number {
    return this.validators.reduce((sum, { account, power }) => sum + (voters.includes(account) ? power : 0), 0);
  }
}
