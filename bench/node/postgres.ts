// A real PostgreSQL server on loopback, for the benchmark and for the tests.
import { execFile, execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";
import { installFromConda } from "./conda.js";
import { freePorts, Program } from "./processes.js";

const VERSION = "17";
const DEBIAN = "/usr/lib/postgresql";
/** PostgreSQL will not run as root. */
const OWNER = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : undefined;

/** The folder of the server's programs: conda-forge's, or else those that the machine has. */
export async function installPostgres(): Promise<string> {
  const debian = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, "bin")) : [];
  const folders = [await installFromConda("postgresql", VERSION), ...process.env.PATH!.split(delimiter), ...debian];
  const found = folders.find((folder) => folder && runs(join(folder, "postgres")));
  if (found) return found;
  throw new Error(
    "PostgreSQL is needed: install its server, or micromamba, with which it is installed from conda-forge",
  );
}

function runs(program: string): boolean {
  try {
    execFileSync(program, ["--version"], { ...OWNER, cwd: tmpdir(), stdio: "ignore" });
    return true;
  } catch {
    return false;
  }
}

export class Postgres {
  readonly password = `secret-${randomUUID()}`;
  private readonly directory = mkdtempSync(join(tmpdir(), "kiln-postgres-"));
  private databases = 0;
  server!: Program;

  private constructor(
    private readonly programs: string,
    private readonly port: number,
  ) {}

  static async create(): Promise<Postgres> {
    const postgres = new Postgres(await installPostgres(), await freePorts(1));
    const { directory, programs } = postgres;
    if (OWNER) chownSync(directory, OWNER.uid, OWNER.gid);
    writeFileSync(join(directory, "password"), postgres.password);
    const words = ["--pgdata=data", "--username=kiln", "--pwfile=password", "--auth=scram-sha-256", "--encoding=UTF8"];
    await promisify(execFile)(join(programs, "initdb"), [...words, "--no-locale", "--no-sync"], {
      ...OWNER,
      cwd: directory,
    });
    await postgres.start();
    return postgres;
  }

  /** With the server's default settings. */
  async start(): Promise<void> {
    const words = ["-D", "data", "-h", "127.0.0.1", "-p", String(this.port), "-k", ""];
    this.server = new Program(join(this.programs, "postgres"), words, this.directory, OWNER);
    await this.server.says(/ready to accept connections/);
  }

  /** At once, as a crash would. */
  stop(): Promise<unknown> {
    return this.server.stop("SIGQUIT");
  }

  /** Gives the URL of a new, empty database. */
  async newDatabase(): Promise<string> {
    const name = `chain${++this.databases}`;
    await query(this.urlOf("postgres"), `CREATE DATABASE ${name}`);
    return this.urlOf(name);
  }

  async close(): Promise<void> {
    await this.stop();
    rmSync(this.directory, { recursive: true, force: true });
  }

  private urlOf(database: string): string {
    return `postgresql://kiln:${this.password}@127.0.0.1:${this.port}/${database}`;
  }
}

export async function query(url: string, statement: string): Promise<pg.QueryResultRow[]> {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(statement).finally(() => client.end())).rows;
}
