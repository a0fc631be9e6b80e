// "Fly" and "Test", which run in the terminal as tasks.

import { ProcessExecution, Task, TaskScope, Uri, tasks, window, workspace } from "vscode";

import { folderOf, kerboPath } from "./program";
import { newReportPath, showReport } from "./report";

export async function fly(uri?: string): Promise<void> {
  const script = await savedScript(uri);
  if (script !== undefined) {
    const report = await newReportPath();
    await runTask("run", script, ["--report", report]);
    await showReport(report, script.fsPath);
  }
}

export async function test(uri?: string, name?: string): Promise<void> {
  const script = await savedScript(uri);
  if (script !== undefined) {
    await runTask("test", script, name === undefined ? [] : ["--filter", `::${name}`]);
  }
}

/** A lens names its file. From the palette, the command is about the active one. */
async function savedScript(uri?: string): Promise<Uri | undefined> {
  const script = uri === undefined ? window.activeTextEditor?.document.uri : Uri.parse(uri);
  if (script?.scheme !== "file") {
    void window.showErrorMessage("Open a script that has been saved to a file.");
    return undefined;
  }
  await workspace.saveAll();
  return script;
}

/** Resolves when the task has ended. */
async function runTask(command: string, script: Uri, options: string[]): Promise<void> {
  const process = new ProcessExecution(kerboPath(), [command, script.fsPath, ...options], { cwd: folderOf(script) });
  const scope = workspace.getWorkspaceFolder(script) ?? TaskScope.Workspace;
  const task = new Task({ type: "kerbo", command }, scope, command, "kerbo", process, []);
  task.presentationOptions = { clear: true, showReuseMessage: false };
  const ended = new Promise<void>((resolve) => {
    // A short flight can end before `executeTask` has returned.
    const listener = tasks.onDidEndTask(({ execution }) => {
      if (execution.task.source === task.source && execution.task.name === task.name) {
        listener.dispose();
        resolve();
      }
    });
  });
  await tasks.executeTask(task);
  await ended;
}
