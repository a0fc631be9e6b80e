// F5: starts `kerbo dap`, with or without a launch.json.

import { DebugAdapterExecutable, type DebugConfiguration, type Disposable, Uri, debug, window } from "vscode";

import { folderOf, kerboPath } from "./program";
import { newReportPath, showReport } from "./report";

interface Launch extends DebugConfiguration {
  program?: string;
  options?: unknown[];
  cwd?: string;
  report?: boolean;
  reportPath?: string;
}

export function registerDebugger(): Disposable[] {
  return [
    debug.registerDebugAdapterDescriptorFactory("kerbo", {
      createDebugAdapterDescriptor: () => new DebugAdapterExecutable(kerboPath(), ["dap"]),
    }),
    debug.registerDebugConfigurationProvider("kerbo", {
      resolveDebugConfiguration: (_folder, launch) => withDefaults(launch),
      resolveDebugConfigurationWithSubstitutedVariables: (folder, launch) => complete(launch, folder?.uri),
    }),
    debug.onDidTerminateDebugSession(async ({ configuration }) => {
      const { type, reportPath, program }: Launch = configuration;
      if (type === "kerbo" && reportPath !== undefined && program !== undefined) {
        await showReport(reportPath, program);
      }
    }),
  ];
}

/** Without a launch.json, the configuration is empty. */
function withDefaults(launch: Partial<Launch>): Launch {
  const program = window.activeTextEditor?.document.fileName;
  return { type: "kerbo", request: "launch", name: "Debug this script", program, ...launch };
}

async function complete(launch: Launch, folder?: Uri): Promise<Launch> {
  launch.cwd ??= folder?.fsPath ?? folderOf(Uri.file(launch.program ?? "."));
  if (launch.report === true) {
    launch.reportPath = await newReportPath();
    launch.options = [...(launch.options ?? []), "--report", launch.reportPath];
  }
  return launch;
}
