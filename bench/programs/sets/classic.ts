import { sum, type Twins, times } from "../twin.js";

const ALPHABET = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
const gcd = (a: number, b: number): number => {
  while (b) {
    const r = a % b;
    a = b;
    b = r;
  }
  return a;
};
const root = (n: bigint): bigint => {
  let x = n,
    y = (x + 1n) / 2n;
  while (y < x) {
    x = y;
    y = (x + n / x) / 2n;
  }
  return x;
};

export const twins: Twins = {
  distance: [
    5,
    (n) => {
      const a = "kitten sat on a mat ".repeat(n),
        b = "sitting at the moat ".repeat(n);
      let previous = times(b.length + 1, (i) => i);
      for (let i = 0; i < a.length; i++) {
        const row = [i + 1];
        for (let j = 0; j < b.length; j++)
          row.push(Math.min(previous[j + 1] + 1, row[j] + 1, previous[j] + (a[i] === b[j] ? 0 : 1)));
        previous = row;
      }
      return previous.at(-1)!;
    },
  ],
  matrix: [
    24,
    (n) => {
      const a = times(n, (i) => times(n, (j) => (i * j + 1) % 17));
      return sum(times(n, (i) => times(n, (j) => sum(times(n, (k) => a[i][k] * a[k][j])))).map(sum));
    },
  ],
  coprimes: [
    70,
    (n) => {
      let found = 0;
      for (let i = 1; i < n; i++) for (let j = 1; j < n; j++) if (gcd(i, j) === 1) found++;
      return found;
    },
  ],
  base58: [
    40,
    (n) => {
      let total = 0;
      for (let i = 0; i < n; i++) {
        let value = 2n ** 255n + BigInt(i) * 3n ** 100n,
          text = "";
        for (; value > 0n; value /= 58n) text = ALPHABET[Number(value % 58n)] + text;
        total += text.charCodeAt(7) + text.length;
      }
      return total;
    },
  ],
  liquidity: [
    20,
    (n) => {
      let total = 0n;
      for (let i = 0n; i < n; i++) total += (root((10n ** 24n + i) * (3n * 10n ** 21n + i)) * 997n) / 1000n;
      return total % 1000000007n;
    },
  ],
  book: [
    600,
    (n) => {
      let state = 7;
      const orders = times(n, (id) => {
        state = (state * 48271) % 2147483647;
        return { id, price: state % 500, size: (state % 13) + 1, side: state % 2 ? "buy" : "sell" };
      });
      const buys = orders.filter((o) => o.side === "buy").sort((a, b) => b.price - a.price);
      const sells = orders.filter((o) => o.side === "sell").sort((a, b) => a.price - b.price);
      let i = 0,
        j = 0,
        volume = 0;
      while (i < buys.length && j < sells.length && buys[i].price >= sells[j].price) {
        const size = Math.min(buys[i].size, sells[j].size);
        volume += size * sells[j].price;
        buys[i].size -= size;
        sells[j].size -= size;
        if (buys[i].size === 0) i++;
        if (sells[j].size === 0) j++;
      }
      return volume;
    },
  ],
  scan: [
    300,
    (n) => {
      let total = 0,
        number = 0,
        words = 0,
        inside = false;
      for (const c of "alpha=12, beta=345; gamma=6789 ".repeat(n)) {
        if (c >= "0" && c <= "9") number = number * 10 + c.charCodeAt(0) - 48;
        else {
          total += number;
          number = 0;
        }
        if ("abcdefghijklmnopqrstuvwxyz".includes(c)) {
          if (!inside) words++;
          inside = true;
        } else inside = false;
      }
      return total + words;
    },
  ],
  maze: [
    50,
    (n) => {
      const seen = new Map([[0, 0]]),
        queue = [[0, 0]],
        steps = [
          [0, 1],
          [1, 0],
          [0, -1],
          [-1, 0],
        ];
      for (const [x, y] of queue)
        for (const [dx, dy] of steps) {
          const a = x + dx,
            b = y + dy;
          if (a >= 0 && a < n && b >= 0 && b < n && (a * 7 + b * 13) % 11 !== 5 && !seen.has(a * n + b)) {
            seen.set(a * n + b, seen.get(x * n + y)! + 1);
            queue.push([a, b]);
          }
        }
      return Math.max(...seen.values()) + seen.size;
    },
  ],
  mix: [
    1500,
    (n) => {
      let state = 88172645463325252n,
        total = 0;
      for (let i = 0; i < n; i++) {
        state ^= (state << 13n) & 0xffffffffffffffffn;
        state ^= state >> 7n;
        state ^= (state << 17n) & 0xffffffffffffffffn;
        total += Number(state % 100n);
      }
      return total;
    },
  ],
};
