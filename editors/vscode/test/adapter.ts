// `kerbo dap`, driven by the client that VS Code's own adapters are tested with.

import { deepEqual, equal, match } from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

import { DebugClient } from "@vscode/debugadapter-testsupport";

const SCRIPT = `parameter goal.
lock throttle to 1.
stage.
wait until altitude > goal.
print "high".
print 1 / 0.
`;

void test("a flight stops at a breakpoint, steps back, and stops on an error", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "kerbo-"));
  const program = join(folder, "hop.ks");
  writeFileSync(program, SCRIPT);
  writeFileSync(join(folder, "kerbo.toml"), "ipu = 300\nseed = 1\n");
  const client = new DebugClient(process.env.KERBO ?? "kerbo", "dap", "kerbo");
  client.defaultTimeout = 60_000;
  await client.start();
  context.after(async () => {
    await client.stop();
    rmSync(folder, { recursive: true });
  });
  const evaluate = async (expression: string) => (await client.evaluateRequest({ expression })).body.result;
  const stopsAt = (reason: string, line: number) => client.assertStoppedLocation(reason, { line });
  const thread = { threadId: 1 };

  await client.hitBreakpoint({ program, args: ["200"], options: ["--vessel", "orbiter"] }, { path: program, line: 5 });
  deepEqual([await evaluate("altitude > goal"), await evaluate("config:ipu")], ["True", "300"]);
  await Promise.all([stopsAt("step", 4), client.stepBackRequest(thread)]);
  equal(await evaluate("altitude > goal"), "False");
  await Promise.all([stopsAt("breakpoint", 5), client.continueRequest(thread)]);
  await Promise.all([stopsAt("exception", 6), client.assertOutput("stdout", "high\n"), client.continueRequest(thread)]);
  match((await client.exceptionInfoRequest(thread)).body.description ?? "", /zero|infinit/i);
  const [exit] = await Promise.all([client.waitForEvent("exited"), client.continueRequest(thread)]);
  deepEqual(exit.body, { exitCode: 1 });
});
