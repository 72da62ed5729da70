import { type Services, services } from "./services.js";

export interface Request {
  readonly id: number;
  readonly name: keyof Services;
  readonly args: unknown[];
}

export type Reply = { readonly id: number } & ({ readonly value: unknown } | { readonly fault: string });

async function replyTo({ id, name, args }: Request): Promise<Reply> {
  try {
    return { id, value: await (services[name] as (...args: unknown[]) => unknown)(...args) };
  } catch (error) {
    return { id, fault: error instanceof Error ? error.message : String(error) };
  }
}

self.onmessage = async ({ data }: MessageEvent<Request>) => self.postMessage(await replyTo(data));
