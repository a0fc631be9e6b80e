// The extension only connects VS Code to the kerbo program, which does all the work.

import { type ExtensionContext, commands, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { fly, test } from "./commands";
import { registerDebugger } from "./debugging";
import { kerboPath } from "./program";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("kerbo.fly", fly),
    commands.registerCommand("kerbo.test", test),
    commands.registerCommand("kerbo.restart", startServer),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("kerbo.path")) {
        await startServer();
      }
    }),
    ...registerDebugger(),
  );
  await startServer();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning() === true) {
    await client.dispose();
  }
}

async function startServer(): Promise<void> {
  await deactivate();
  const command = kerboPath();
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "kerboscript" }));
  client = new LanguageClient("kerbo", "Kerbo", { command, args: ["lsp"] }, { documentSelector });
  await client.start().catch(() => {
    void window.showErrorMessage(`Cannot start "${command}". Install kerbo, or give its path in the setting kerbo.path.`);
  });
}
