import { MASK, ONE, sum, type Twins, times } from "../twin.js";

const HEX = "0123456789abcdef";
const LINE = "the quick brown fox jumps over the lazy dog and the cat ";

const step = (state: number): number => (state * 48271) % 2147483647;
const clamp = (value: number, low: number, high: number): number => (value < low ? low : Math.min(value, high));
const feeOf = (amount: number, rate: number): number => Math.floor((amount * rate) / 10000);
const isAddress = (text: string): boolean => text.length === 64 && [...text].map((c) => HEX.includes(c)).every(Boolean);

export const twins: Twins = {
  caesar: [
    100,
    (n) => {
      const out: string[] = [];
      for (const c of LINE.repeat(n))
        out.push(c >= "a" && c <= "z" ? String.fromCharCode(((c.charCodeAt(0) - 97 + 13) % 26) + 97) : c);
      const text = out.join("");
      return text.split("gur").length - 1 + text.length;
    },
  ],
  words: [
    200,
    (n) => {
      const counts = new Map<string, number>();
      for (let i = 0; i < n; i++)
        for (const word of LINE.trim().split(" ")) counts.set(word, (counts.get(word) ?? 0) + 1);
      return sum([...counts].map(([word, count]) => word.length * count));
    },
  ],
  addresses: [
    80,
    (n) => {
      let valid = 0;
      for (let i = 0; i < n; i++)
        if (isAddress(HEX.repeat(3) + HEX[i % 16].repeat(15) + (i % 5 === 0 ? "g" : "0"))) valid++;
      return valid;
    },
  ],
  settings: [
    150,
    (n) => {
      let total = 0;
      for (let i = 0; i < n; i++) {
        for (const part of ` Fee = ${i} ; limit=${i * 7}; Name = pool `.split(";")) {
          const [left, right] = part.split("=");
          const key = left.trim().toLowerCase();
          const value = right.trim();
          if (/^\d+$/.test(value)) total += Number(value);
          else if (key.startsWith("na")) total += value.length;
        }
      }
      return total;
    },
  ],
  stakes: [
    100,
    (n) => {
      const holders = times(n, (i) => ({ stake: 100 + i * 7, debt: 0, paid: 0, active: i % 4 !== 0 }));
      let share = 0;
      for (let epoch = 0; epoch < 20; epoch++) {
        share += Math.floor(1000000 / sum(holders.filter((h) => h.active).map((h) => h.stake))) + 1;
        for (const holder of holders) {
          if (!holder.active) continue;
          const owed = holder.stake * share - holder.debt;
          holder.paid += owed;
          holder.debt += owed;
        }
      }
      return Math.max(...holders.map((h) => h.paid));
    },
  ],
  allowances: [
    1500,
    (n) => {
      let state = 11;
      const allowed = new Map<string, number>();
      for (let i = 0; i < n; i++) {
        state = step(state);
        const key = `${state % 17},${state % 23}`;
        allowed.set(key, allowed.has(key) ? allowed.get(key)! + i : 1);
      }
      let best = [0, 0, 0];
      for (const [key, amount] of allowed) {
        const [owner, spender] = key.split(",").map(Number);
        if ((amount - best[0] || owner - best[1] || spender - best[2]) > 0) best = [amount, owner, spender];
      }
      return best[0] + best[1] * best[2];
    },
  ],
  voters: [
    1000,
    (n) => {
      let state = 5;
      const [seen, twice] = [new Set<number>(), new Set<number>()];
      for (let i = 0; i < n; i++) {
        state = step(state);
        const voter = state % 300;
        if (seen.has(voter)) twice.add(voter);
        else seen.add(voter);
      }
      return [...seen].filter((voter) => !twice.has(voter)).length * 1000 + twice.size;
    },
  ],
  fees: [
    4000,
    (n) => {
      let state = 3;
      let total = 0;
      for (let i = 0; i < n; i++) {
        state = step(state);
        const amount = clamp(state % 100000, 500, 90000);
        total += amount - feeOf(amount, 30) + Math.abs(amount - 40000);
      }
      return total;
    },
  ],
  checksum: [
    3000,
    (n) => {
      const data = Uint8Array.from(times(n, (i) => (i * 31 + 7) % 256));
      let low = 1;
      let high = 0;
      for (const byte of data) {
        low = (low + byte) % 65521;
        high = (high + low) % 65521;
      }
      const masked = new Uint8Array(n);
      for (let i = 0; i < n; i++) masked[i] = data[i] ^ data[n - 1 - i];
      return high * 65536 + low + masked.reduce((total, byte) => total + byte, 0);
    },
  ],
  fnv: [
    40,
    (n) => {
      let value = 0xcbf29ce484222325n;
      for (const byte of Buffer.from(LINE.repeat(n))) value = ((value ^ BigInt(byte)) * 0x100000001b3n) & MASK;
      return value;
    },
  ],
  ticks: [
    150,
    (n) => {
      let total = 0n;
      for (let tick = 1; tick < n; tick++) {
        let ratio = 1n << 128n;
        let factor = 0xfffcb933bd6fad37aa2d162d1a594001n;
        for (let bits = tick; bits; bits >>= 1) {
          if (bits & 1) ratio = (ratio * factor) >> 128n;
          factor = (factor * factor) >> 128n;
        }
        total += ratio;
      }
      return total % 1000000007n;
    },
  ],
  interest: [
    800,
    (n) => {
      const [rate, payment] = [(5n * ONE) / 10000n, ONE / 4n];
      let balance = (100050n * ONE) / 100n;
      let paid = 0n;
      for (let i = 0; i < n; i++) {
        const charge = (balance * rate) / ONE;
        paid += charge;
        balance = balance + charge - payment;
      }
      return (paid * 1000n) / ONE;
    },
  ],
  knapsack: [
    300,
    (n) => {
      const best = new Array<number>(n + 1).fill(0);
      for (let item = 1; item < 30; item++) {
        const weight = ((item * 7) % 23) + 1;
        const worth = (item * 13) % 31;
        for (let room = n; room >= weight; room--)
          best[room] = Math.max(best[room], best[room - weight] + worth, best[room - 1]);
      }
      return best[n];
    },
  ],
  board: [
    150,
    (n) => {
      const lines = [
        [0, 1, 2],
        [3, 4, 5],
        [6, 7, 8],
        [0, 3, 6],
        [1, 4, 7],
        [2, 5, 8],
        [0, 4, 8],
        [2, 4, 6],
      ];
      let state = 9;
      let wins = 0;
      for (let game = 0; game < n; game++) {
        const cells: string[] = [];
        for (let i = 0; i < 9; i++) {
          state = step(state);
          cells.push("XO."[state % 3]);
        }
        if (lines.map((line) => line.map((i) => cells[i] === "X").every(Boolean)).some(Boolean)) wins++;
      }
      return wins;
    },
  ],
};
