import { lstatSync, rmSync } from "node:fs";
import { type AddressInfo, connect, isIP, type Server, type Socket } from "node:net";
import { NodeError } from "./errors.js";

export type Address = { host: string; port: number } | { path: string };

export const LOOPBACK = "127.0.0.1";
export const ADDRESS_FORMS = "an address such as tcp://127.0.0.1:26658 or unix:///run/kiln.sock";

/** Reads CometBFT's forms of an address. Without a host it means loopback. */
export function parseAddress(text: string): Address | undefined {
  if (/^unix:\/\/./.test(text)) return { path: text.slice("unix://".length) };
  const match = /^(?:(?:tcp|http):\/\/)?(?:(?:\[([^\]]+)\]|([\w.-]*)):)?(\d{1,5})\/?$/.exec(text);
  if (!match || Number(match[3]) > 65_535) return undefined;
  return { host: match[1] ?? (match[2] || LOOPBACK), port: Number(match[3]) };
}

/** Reads a list with commas between, as CometBFT takes for its RPC. */
export function parseAddresses(text: string): Address[] | undefined {
  const words = text.split(",").map((word) => word.trim());
  const addresses = words.filter((word) => word !== "").map(parseAddress);
  return addresses.every((address) => address !== undefined) ? addresses : undefined;
}

export function isHost(text: string): boolean {
  return isIP(text) !== 0 || /^[a-z\d]([a-z\d.-]*[a-z\d])?$/i.test(text);
}

export function formatAddress(address: Address, scheme = "tcp://"): string {
  if ("path" in address) return `unix://${address.path}`;
  return `${scheme}${address.host.includes(":") ? `[${address.host}]` : address.host}:${address.port}`;
}

/** Where this host reaches a server that listens at the address. */
export function reachedAt(address: Address): Address {
  const host = "host" in address && { "0.0.0.0": LOOPBACK, "::": "::1" }[address.host];
  return host ? { ...address, host } : address;
}

export interface Listener {
  /** With the port that the system chose, if 0 was asked for. */
  address: Address;
  close(): Promise<void>;
}

/** `remedy` names the setting by which the operator can choose another address. */
export async function listen(server: Server, address: Address, remedy: string): Promise<Listener> {
  if ("path" in address) await removeStaleSocket(address.path);
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => sockets.add(socket.once("close", () => sockets.delete(socket))));
  try {
    await new Promise<void>((resolve, reject) => server.on("error", reject).listen(address, resolve));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "it is in use" : message;
    throw new NodeError(`cannot listen on ${formatAddress(address)}: ${reason}. Choose another with ${remedy}`);
  }
  return {
    address: "path" in address ? address : { host: address.host, port: (server.address() as AddressInfo).port },
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

/** A killed node leaves its socket file behind. */
async function removeStaleSocket(path: string): Promise<void> {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSocket()) return;
  const stale = await new Promise<boolean>((resolve) => {
    const probe = connect(path, () => {
      probe.destroy();
      resolve(false);
    });
    probe.on("error", (error: NodeJS.ErrnoException) => resolve(error.code === "ECONNREFUSED"));
  });
  if (stale) rmSync(path);
}
