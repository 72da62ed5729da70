/** The runtime for each version of the rules, in base64. tools/browser writes the module. */
export const RUNTIMES: Readonly<Record<number, string>>;
