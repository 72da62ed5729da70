import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { createConnection, TextDocumentSyncKind, TextDocuments } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { RulesOption } from "../../gas/index.js";
import { contractFinder, NOT_CONTRACTS } from "../neighbours.js";
import { diagnosticsOf, hoverOf, isContract } from "./analysis.js";

/** Changes that arrive within this time share one check. */
const PAUSE_MS = 50;

/** Undefined for a text that has not been saved, or whose file is on another machine. */
function pathOf({ uri }: TextDocument): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

const isServed = (document: TextDocument): boolean =>
  !NOT_CONTRACTS.test(basename(pathOf(document) ?? "")) &&
  !document.uri.endsWith(".pyi") &&
  isContract(document.getText());

/** Speaks the Language Server Protocol over two streams, until the client tells it to exit or goes away. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream, { rules }: RulesOption): void {
  const connection = createConnection(input, output);
  const documents = new TextDocuments(TextDocument);
  /** For each open text, the files of the other contracts that its last check read. */
  const dependencies = new Map<string, Set<string>>();
  const stale = new Set<string>();

  function check(document: TextDocument): void {
    const read = new Set<string>();
    dependencies.set(document.uri, read);
    const unsaved = (path: string): string | undefined => {
      read.add(path);
      return documents
        .all()
        .find((other) => pathOf(other) === path)
        ?.getText();
    };
    const findContract = contractFinder(pathOf(document), { unsaved });
    const diagnostics = isServed(document) ? diagnosticsOf(document.getText(), { rules, findContract }) : [];
    void connection.sendDiagnostics({ uri: document.uri, version: document.version, diagnostics });
  }

  function checkStale(): void {
    const due = documents.all().filter(({ uri }) => stale.has(uri));
    stale.clear();
    due.forEach(check);
  }

  function changed({ document }: { document: TextDocument }): void {
    if (stale.size === 0) setTimeout(checkStale, PAUSE_MS);
    stale.add(document.uri);
    const path = pathOf(document);
    for (const [uri, read] of dependencies) if (path !== undefined && read.has(path)) stale.add(uri);
  }

  connection.onInitialize(() => ({
    serverInfo: { name: "kiln" },
    capabilities: { textDocumentSync: TextDocumentSyncKind.Incremental, hoverProvider: true },
  }));
  connection.onHover(({ textDocument, position }) => {
    const document = documents.get(textDocument.uri);
    return document && isServed(document) ? hoverOf(document.getText(), position) : null;
  });
  documents.onDidChangeContent(changed);
  documents.onDidClose(({ document }) => {
    dependencies.delete(document.uri);
    changed({ document });
    void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
  });
  documents.listen(connection);
  connection.listen();
}
