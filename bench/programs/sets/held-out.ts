import { MASK, ONE, sum, type Twins, times } from "../twin.js";

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
const CLOSERS = new Map([
  [")", "("],
  ["]", "["],
  ["}", "{"],
]);

type Grant = Record<"amount" | "start" | "cliff" | "length" | "claimed", number>;

const draw = (state: number): number => (state * 16807) % 2147483647;
const vested = (grant: Grant, time: number): number =>
  time < grant.cliff ? 0 : Math.min(grant.amount, Math.floor((grant.amount * (time - grant.start)) / grant.length));
const rotate = (word: bigint, count: bigint): bigint => ((word << count) | (word >> (64n - count))) & MASK;

export const twins: Twins = {
  brackets: [
    200,
    (n) => {
      const text = "f(a[1], {b: (c + 22)}) * [x_y] ".repeat(n);
      const stack: string[] = [];
      let deepest = 0;
      let letters = 0;
      for (let i = 0; i < text.length; i++) {
        const c = text[i];
        if (c === "(" || c === "[" || c === "{") {
          stack.push(c);
          deepest = Math.max(deepest, stack.length);
        } else if (CLOSERS.has(c)) {
          if (stack.pop() !== CLOSERS.get(c)) throw new Error("unbalanced");
        } else if ((c >= "a" && c <= "z") || (c >= "A" && c <= "Z") || c === "_") letters++;
      }
      return deepest * 100000 + letters;
    },
  ],
  vesting: [
    100,
    (n) => {
      const grants = times(n, (i) => ({ amount: 1000 + i * 37, start: i, cliff: i + 30, length: 200 + i, claimed: 0 }));
      let total = 0;
      for (let time = 0; time < 400; time += 20) {
        for (const grant of grants) {
          const due = vested(grant, time) - grant.claimed;
          if (due <= 0) continue;
          grant.claimed += due;
          total += due * time;
        }
      }
      return total;
    },
  ],
  ranked: [
    150,
    (n) => {
      let state = 21;
      const ballots = times(n, () => {
        state = draw(state);
        const first = state % 6;
        return times(6, (k) => (first + k * (state % 5 < 3 ? 1 : 5)) % 6);
      });
      const out = new Set<number>();
      const running = (names: number[]): number[] => names.filter((name) => !out.has(name));
      while (out.size < 5) {
        const tally = new Map(running(times(6, (name) => name)).map((name) => [name, 0]));
        for (const ballot of ballots) {
          const choice = running(ballot)[0];
          tally.set(choice, tally.get(choice)! + 1);
        }
        out.add([...tally].reduce((least, entry) => (entry[1] < least[1] ? entry : least))[0]);
      }
      return sum(running(times(6, (name) => name)));
    },
  ],
  base32: [
    2000,
    (n) => {
      const data = Uint8Array.from(times(n, (i) => (i * i + 3) % 251));
      let text = "";
      let held = 0;
      let bits = 0;
      for (const byte of data) {
        held = ((held << 8) | byte) & 0xffff;
        bits += 8;
        while (bits >= 5) {
          bits -= 5;
          text += DIGITS[(held >> bits) & 31];
        }
      }
      return text.length + (text.split("A").length - 1) * 10000;
    },
  ],
  lottery: [
    500,
    (n) => {
      let first = 0x9e3779b97f4a7c15n;
      let second = 0xbf58476d1ce4e5b9n;
      const counts = new Array<number>(10).fill(0);
      for (let i = 0; i < n; i++) {
        counts[Number(((first + second) & MASK) % 10n)]++;
        second ^= first;
        first = rotate(first, 24n) ^ second ^ ((second << 16n) & MASK);
        second = rotate(second, 37n);
      }
      return Math.max(...counts) * 10000 + Math.min(...counts);
    },
  ],
  bookings: [
    300,
    (n) => {
      let state = 77;
      const spans = times(n, () => {
        state = draw(state);
        return [state % 5000, (state % 5000) + (state % 37) + 1];
      });
      const merged: number[][] = [];
      for (const [start, end] of spans.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
        const last = merged[merged.length - 1];
        if (last && start <= last[1]) merged[merged.length - 1] = [last[0], Math.max(last[1], end)];
        else merged.push([start, end]);
      }
      const clashes = times(50, (i) => i * 100).filter((t) =>
        merged.map(([start, end]) => start <= t && t < end).some(Boolean),
      );
      return sum(merged.map(([start, end]) => end - start)) + clashes.length;
    },
  ],
  swaps: [
    400,
    (n) => {
      const kept = (997n * ONE) / 1000n;
      let base = 50000n * ONE;
      let quote = 120000n * ONE;
      for (let i = 0; i < n; i++) {
        const amount = (BigInt((i % 9) + 1) * ONE * kept) / ONE;
        if (i % 2 === 0) {
          quote -= (((quote * amount) / ONE) * ONE) / (base + amount);
          base += amount;
        } else {
          base -= (((base * amount) / ONE) * ONE) / (quote + amount);
          quote += amount;
        }
      }
      return base / ONE + quote / ONE;
    },
  ],
  stable: [
    40,
    (n) => {
      let total = 0n;
      for (let i = 0n; i < n; i++) {
        const x = 10n ** 24n + i * 10n ** 21n;
        const y = 3n * 10n ** 24n - i * 10n ** 20n;
        let d = x + y;
        for (let turn = 0; turn < 6; turn++) {
          const p = (((d * d) / (2n * x)) * d) / (2n * y);
          d = ((400n * (x + y) + 2n * p) * d) / (399n * d + 3n * p);
        }
        total += d;
      }
      return total % 1000000007n;
    },
  ],
};
