// The kerbo program, and the folder that it works in.

import { dirname } from "node:path";

import { type Uri, workspace } from "vscode";

export function kerboPath(): string {
  return workspace.getConfiguration("kerbo").get("path", "kerbo");
}

/** The default archive depends on the current folder. The language server assumes this one. */
export function folderOf(script: Uri): string {
  return workspace.getWorkspaceFolder(script)?.uri.fsPath ?? dirname(script.fsPath);
}
