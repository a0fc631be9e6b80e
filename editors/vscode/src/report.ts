// A flight's report, in a tab.

import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";

import { ViewColumn, type WebviewPanel, window } from "vscode";

let panel: WebviewPanel | undefined;

/** A path for `--report`, which `showReport` removes. */
export async function newReportPath(): Promise<string> {
  return join(await mkdtemp(join(tmpdir(), "kerbo-")), "report.html");
}

/** A run that could not begin has written no report, and has already said why. */
export async function showReport(path: string, script: string): Promise<void> {
  const page = await readFile(path, "utf8").catch(() => undefined);
  await rm(dirname(path), { recursive: true, force: true });
  if (page === undefined) {
    return;
  }
  if (panel === undefined) {
    panel = window.createWebviewPanel("kerbo.report", "", ViewColumn.Beside, { enableScripts: true, localResourceRoots: [] });
    panel.onDidDispose(() => (panel = undefined));
  }
  panel.title = `Flight of ${basename(script)}`;
  panel.webview.html = page;
  panel.reveal(undefined, true);
}
