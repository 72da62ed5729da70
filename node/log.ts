export const LOG_LEVELS = ["TRACE", "DEBUG", "INFO", "WARNING", "ERROR"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

type Fields = Record<string, string | number | undefined>;
export type Log = (level: LogLevel, message: string, fields?: Fields) => void;

/** One line for each entry, whatever text a user or a peer has put into it. */
export function createLog(least: LogLevel, json: boolean, write: (line: string) => void): Log {
  const threshold = LOG_LEVELS.indexOf(least);
  return (level, message, fields = {}) => {
    if (LOG_LEVELS.indexOf(level) < threshold) return;
    const time = new Date().toISOString();
    const line = json
      ? JSON.stringify({ time, level, message, ...fields })
      : `${time} ${level.padEnd(7)} ${message}${Object.entries(fields).map(formatField).join("")}`;
    write(`${line.replace(/[\p{Cc}\u2028\u2029]/gu, escapeCharacter)}\n`);
  };
}

function formatField([name, value]: [string, string | number | undefined]): string {
  if (value === undefined) return "";
  return ` ${name}=${/^[\w.:/-]+$/.test(String(value)) ? value : JSON.stringify(value)}`;
}

function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
