import { isUtf8 } from "node:buffer";

/** An error of JSON-RPC. Clients find the cause in `data`, which is this error's message. */
export class RpcError extends Error {
  constructor(
    readonly kind: keyof typeof RPC_ERRORS,
    message: string,
  ) {
    super(message);
  }
}

export const RPC_ERRORS = {
  parse: { code: -32_700, message: "Parse error. Invalid JSON" },
  request: { code: -32_600, message: "Invalid Request" },
  method: { code: -32_601, message: "Method not found" },
  parameters: { code: -32_602, message: "Invalid params" },
  internal: { code: -32_603, message: "Internal error" },
} as const;

const HEXADECIMAL = /^0x([0-9a-f]*)$/i;

/** A call's parameters. A URL gives text in double quotes or as 0x and hexadecimal; JSON-RPC gives bytes in base64. */
export class Parameters {
  constructor(
    private readonly values: ReadonlyMap<string, unknown>,
    private readonly form: "url" | "json",
  ) {}

  /** Undefined for bytes that are not UTF-8. */
  text(name: string): string | undefined {
    if (this.form === "json") return this.string(name);
    const bytes = this.bytes(name);
    return isUtf8(bytes) ? bytes.toString() : undefined;
  }

  bytes(name: string): Buffer {
    const text = this.string(name);
    if (this.form === "json") {
      const bytes = Buffer.from(text, "base64");
      if (bytes.toString("base64") === text) return bytes;
      throw invalid(name, "base64");
    }
    const digits = HEXADECIMAL.exec(text)?.[1];
    if (digits !== undefined && digits.length % 2 === 0) return Buffer.from(digits, "hex");
    const quoted = text === "" ? "" : unquote(text);
    if (quoted === undefined) throw invalid(name, "text in double quotes, or 0x and hexadecimal bytes");
    return Buffer.from(quoted);
  }

  whole(name: string): number | undefined {
    const text = this.scalar(name);
    if (text === "") return undefined;
    if (/^\d{1,15}$/.test(text)) return Number(text);
    throw invalid(name, "a whole number");
  }

  flag(name: string): boolean {
    const text = this.scalar(name);
    if (text === "" || text === "true" || text === "false") return text === "true";
    throw invalid(name, "true or false");
  }

  private string(name: string): string {
    const value = this.values.get(name) ?? "";
    if (typeof value === "string") return value;
    throw invalid(name, "a string");
  }

  /** A number, a word or a time, in quotes or not. */
  scalar(name: string): string {
    const value = this.values.get(name) ?? "";
    if (typeof value === "object") throw invalid(name, "a single value");
    return unquote(String(value)) ?? String(value);
  }
}

function unquote(text: string): string | undefined {
  try {
    return text.startsWith('"') ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

function invalid(name: string, expected: string): RpcError {
  return new RpcError("parameters", `${name} must be ${expected}`);
}
