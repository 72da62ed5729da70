// Decimals as a JavaScript programmer would keep them: BigInts scaled by 10^30.
export const SCALE = 10n ** 30n;

export function parse(text: string): bigint {
  const [digits, exponent = "0"] = text.split("E");
  const [whole, fraction = ""] = digits.split(".");
  return BigInt(whole + fraction.padEnd(30 + Number(exponent), "0"));
}

export function print(scaled: bigint): string {
  if (scaled === 0n) return '{"__fixed__":"0"}';
  const all = scaled.toString();
  let end = all.length;
  while (all.charCodeAt(end - 1) === 48) end--;
  const digits = all.slice(0, end);
  const point = all.length - 30;
  let text: string;
  if (end < point || point < -5)
    text = `${digits[0]}${end > 1 ? `.${digits.slice(1)}` : ""}E${point > 0 ? "+" : ""}${point - 1}`;
  else if (point <= 0) text = `0.${"0".repeat(-point)}${digits}`;
  else text = end === point ? digits : `${digits.slice(0, point)}.${digits.slice(point)}`;
  return `{"__fixed__":"${text}"}`;
}

export const multiply = (first: bigint, second: bigint): bigint => (first * second) / SCALE;
export const divide = (first: bigint, second: bigint): bigint => (first * SCALE) / second;
