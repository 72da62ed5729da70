import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver-protocol/node";

/** Starts a language server that is a Node script, and speaks to it through the protocol's own library. */
export async function startServer(root, ...args) {
  const child = spawn(process.execPath, args, { cwd: root, stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(child, "exit");
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const waiting = new Map();
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.listen();
  const rootUri = pathToFileURL(root).href;
  const workspaceFolders = [{ uri: rootUri, name: "project" }];
  await connection.sendRequest("initialize", { processId: process.pid, rootUri, workspaceFolders, capabilities: {} });
  await connection.sendNotification("initialized", {});

  const uriOf = (name) => `${rootUri}/${name}`;
  let version = 0;
  const notify = (method, name, fields, rest) =>
    connection.sendNotification(`textDocument/${method}`, { textDocument: { uri: uriOf(name), ...fields }, ...rest });
  return {
    notify: (method, parameters) => connection.sendNotification(method, parameters),
    open: (name, text) => notify("didOpen", name, { languageId: "python", version: ++version, text }),
    change: (name, change) => notify("didChange", name, { version: ++version }, { contentChanges: [change] }),
    close: (name) => notify("didClose", name),
    /** The next diagnostics of a file, after an action. */
    async diagnostics(name, action) {
      const next = new Promise((resolve) => waiting.set(uriOf(name), resolve));
      await action();
      return next;
    },
    ask: (method, name, line, character) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uriOf(name) },
        position: { line, character },
      }),
    /** Gives the exit status. */
    async stop() {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      const [status] = await exited;
      connection.dispose();
      return status;
    },
  };
}
