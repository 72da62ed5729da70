import { type Comparison, timeOf } from "../engines/index.js";
import { PeerName } from "../engines/peers.js";
import { figure } from "./tables.js";

const COLOURS: Readonly<Record<string, string>> = {
  [PeerName.replay]: "#d9480f",
  [PeerName.javascript]: "#1971c2",
  [PeerName.python]: "#868e96",
  [PeerName.rust]: "#343a40",
};
const [WIDTH, LEFT, RIGHT, TOP, BAR, GAP] = [820, 100, 80, 74, 11, 12];
const UNITS = ["µs", "ms", "s"];

const text = (x: number, y: number, content: string, attributes = ""): string =>
  `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${content.replace(/[&<>]|\p{Cc}/gu, (unit) => (/[&<>]/.test(unit) ? `&#${unit.charCodeAt(0)};` : " "))}</text>`;

function duration(microseconds: number): string {
  const unit = Math.min(Math.max(Math.floor(Math.log10(microseconds) / 3), 0), UNITS.length - 1);
  return `${figure(microseconds / 1000 ** unit)} ${UNITS[unit]}`;
}

/** A bar for each peer on each workload, on a logarithmic axis that starts at a microsecond. */
export function chart({ peers, rows }: Comparison): string {
  const names = Object.keys(COLOURS).filter((name) => name in peers);
  const decades = Math.ceil(
    Math.log10(Math.max(10, ...rows.flatMap((row) => names.map((name) => timeOf(row, name) ?? 0)))),
  );
  const x = (time: number): number => LEFT + (Math.log10(Math.max(time, 1)) / decades) * (WIDTH - LEFT - RIGHT);
  const band = names.length * (BAR + 1) + GAP;
  const bottom = TOP + rows.length * band;

  const axis = Array.from({ length: decades + 1 }, (_, decade) => 10 ** decade).flatMap((time) => [
    `<path d="M${x(time).toFixed(1)} ${TOP - 6}V${bottom}" stroke="#dee2e6"/>`,
    text(x(time), bottom + 16, duration(time), 'text-anchor="middle" fill="#495057"'),
  ]);
  const legend = names.flatMap((name, index) => [
    `<rect x="${LEFT + index * 150}" y="42" width="${BAR}" height="${BAR}" fill="${COLOURS[name]}"/>`,
    text(LEFT + index * 150 + 16, 52, name === PeerName.replay ? "Kiln" : name),
  ]);
  const bars = rows.flatMap((row, index) => [
    text(LEFT - 8, TOP + index * band + band / 2, row.workload.slice(-14), 'text-anchor="end"'),
    ...names.flatMap((name, place) => {
      const [time, y] = [timeOf(row, name), TOP + index * band + place * (BAR + 1)];
      const label = time === undefined ? (row.cells[name] ? "fails" : "") : duration(time);
      return [
        `<rect x="${LEFT}" y="${y}" width="${(x(time ?? 1) - LEFT).toFixed(1)}" height="${BAR}" fill="${COLOURS[name]}"/>`,
        text(x(time ?? 1) + 4, y + BAR - 2, label, 'font-size="10"'),
      ];
    }),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 30}" width="${WIDTH}" font-family="sans-serif" font-size="12" role="img">`,
    '<title>Time for one call, by workload and engine</title><rect width="100%" height="100%" fill="#fff"/>',
    text(LEFT, 26, "Time for one call (logarithmic; shorter is faster)", 'font-size="15" font-weight="bold"'),
    ...[axis, legend, bars].flat(),
    "</svg>\n",
  ].join("\n");
}
