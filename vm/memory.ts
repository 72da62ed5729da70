export const encoder = new TextEncoder();
export const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Views of the runtime's memory. Growing it detaches them, so they are taken afresh after any call into Wasm. */
export class Memory {
  #bytes: Uint8Array;
  #view: DataView;
  /** Where there is one, it converts a short text several times faster than the standard codecs. */
  #buffer: Buffer | undefined;

  constructor(private readonly memory: WebAssembly.Memory) {
    this.#bytes = new Uint8Array();
    this.#view = new DataView(this.#bytes.buffer);
  }

  #refresh(): void {
    this.#bytes = new Uint8Array(this.memory.buffer);
    this.#view = new DataView(this.memory.buffer);
    this.#buffer = globalThis.Buffer?.from(this.memory.buffer);
  }

  get bytes(): Uint8Array {
    if (this.#bytes.length === 0) this.#refresh();
    return this.#bytes;
  }

  get view(): DataView {
    if (this.#bytes.length === 0) this.#refresh();
    return this.#view;
  }

  word(address: number): number {
    return this.view.getUint32(address, true);
  }

  slice(address: number, size: number): Uint8Array {
    return this.bytes.subarray(address, address + size);
  }

  text(address: number, size: number): string {
    if (this.#bytes.length === 0) this.#refresh();
    return this.#buffer
      ? this.#buffer.toString("utf8", address, address + size)
      : decoder.decode(this.slice(address, size));
  }

  /** Copies the text if it fits, and gives its size; -1 stands for none. */
  offer(text: string | undefined, target: number, capacity: number): number {
    if (text === undefined) return -1;
    if (this.#bytes.length === 0) this.#refresh();
    if (this.#buffer && text.length * 3 <= capacity) return this.#buffer.write(text, target, text.length * 3);
    const { read, written } = encoder.encodeInto(text, this.slice(target, capacity));
    return read === text.length ? written : encoder.encode(text).length;
  }
}
