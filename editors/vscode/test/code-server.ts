// A player's session in VS Code, as code-server shows it in Chromium.
//
// It needs kerbo.vsix, and `code-server`, `chromium` and `kerbo` on PATH; CODE_SERVER, CHROMIUM and
// KERBO may name them instead. The argument, if any, is where to save a picture of the debugger.

import { match } from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";

import { type Page, chromium } from "playwright-core";

const MAIN = `runoncepath("0:/lib/ascent").

local goal is 80000.
when maxthrust = 0 and stage:number > 2 then {
    stage.
    preserve.
}

lock throttle to 1.
lock steering to heading(90, tilt(altitude)).
wait until apoapsys > goal.
lock throttle to 0.
`;

const LIBRARY = `// The pitch of the ascent at a height.
function tilt {
    parameter height.
    return 90 - 90 * min(1, height / 50000) ^ 0.6.
}
`;

const SETTINGS = {
  "chat.disableAIFeatures": true,
  "extensions.autoCheckUpdates": false,
  "editor.minimap.enabled": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

async function play(page: Page, folder: string, picture?: string): Promise<void> {
  const { keyboard } = page;
  const line = (text: string) => page.locator(".view-line", { hasText: text }).first();
  const quickOpen = async (text: string, shown: string) => {
    await keyboard.press("Control+P");
    await page.locator(".quick-input-box input").fill(text);
    await page.locator(".quick-input-list .monaco-list-row", { hasText: shown }).first().waitFor();
    await keyboard.press("Enter");
  };
  const goTo = (place: string) => quickOpen(`:${place}`, "line");

  await page.getByRole("treeitem", { name: "main.ks" }).dblclick();
  await page.locator(".squiggly-warning").waitFor();
  console.log("ok: a mistake is underlined");

  await goTo("11:14");
  await page.locator(".lightBulbWidget, .codicon-gutter-lightbulb-auto-fix").first().waitFor();
  await keyboard.press("Control+Period");
  await page.locator(".action-widget", { hasText: "apoapsis" }).waitFor();
  await keyboard.press("Enter");
  await line("apoapsis > goal").waitFor();
  await page.locator(".squiggly-warning").waitFor({ state: "detached" });
  console.log("ok: its quick fix mends it");

  await keyboard.press("Control+End");
  await keyboard.type("print ship:orbit:");
  await page.locator(".suggest-widget .monaco-list-row", { hasText: "eccentricity" }).waitFor();
  await keyboard.type("ecc");
  await page.locator(".suggest-widget .monaco-list-row.focused", { hasText: "eccentricity" }).waitFor();
  await keyboard.press("Tab");
  await keyboard.type(".");
  await line("ship:orbit:eccentricity.").waitFor();
  console.log("ok: ship:orbit: is completed");

  await goTo("10:32");
  await keyboard.press("F2");
  await page.locator(".rename-box input").fill("pitch_at");
  await keyboard.press("Enter");
  await line("pitch_at(altitude)").waitFor();

  await goTo("12");
  await keyboard.press("F9");
  await keyboard.press("F5");
  await page.locator(".debug-top-stack-frame-line").first().waitFor();
  match(readFileSync(join(folder, "lib/ascent.ks"), "utf8"), /function pitch_at/);
  console.log("ok: a function is renamed across files");
  await page.locator(".debug-variables .monaco-list-row", { hasText: "80000" }).waitFor();
  await page.locator(".debug-variables .monaco-list-row", { hasText: "Ship" }).click();
  await page.locator(".debug-variables .monaco-list-row", { hasText: "FLYING" }).waitFor();
  console.log("ok: the flight stops at a breakpoint");
  if (picture !== undefined) {
    await page.screenshot({ path: picture });
  }

  await keyboard.press("F5");
  await page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  await page.locator(".codelens-decoration a", { hasText: "Fly" }).click();
  await page.frameLocator("iframe.webview").frameLocator("#active-frame").locator("svg[aria-label=Altitude]").waitFor();
  console.log("ok: Fly shows the report in a tab");
}

/** Installs the extension in a code-server of its own, on a free port of this computer. */
async function withServer(home: string, work: (address: string) => Promise<void>): Promise<void> {
  const program = process.env.CODE_SERVER ?? "code-server";
  const own = ["--config", join(home, "config.yaml"), "--user-data-dir", home, "--extensions-dir", join(home, "extensions")];
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };
  execFileSync(program, [...own, "--install-extension", "kerbo.vsix"], { env });
  const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"];
  const server = spawn(program, [...own, ...quiet, "--auth", "none", "--bind-addr", "127.0.0.1:0"], { env, detached: true });
  try {
    for await (const text of createInterface(server.stdout)) {
      const address = /listening on (http:\S+)/.exec(text)?.[1];
      if (address !== undefined) {
        server.stdout.resume();
        await work(address);
        return;
      }
    }
    throw new Error("code-server did not start");
  } finally {
    // The program may be a script that starts others, so its whole group is ended.
    if (server.pid !== undefined) {
      process.kill(-server.pid);
    }
  }
}

async function main(picture?: string): Promise<void> {
  const home = mkdtempSync(join(tmpdir(), "kerbo-"));
  const folder = join(home, "Script");
  const files = {
    "Script/main.ks": MAIN,
    "Script/lib/ascent.ks": LIBRARY,
    "User/settings.json": JSON.stringify(SETTINGS),
    "Machine/settings.json": JSON.stringify({ "kerbo.path": process.env.KERBO ?? "kerbo" }),
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), text);
  }
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath });
  const page = await browser.newPage({ viewport: { width: 1200, height: 720 } });
  page.setDefaultTimeout(60_000);
  try {
    await withServer(home, async (address) => {
      await page.goto(`${address}?folder=${folder}`);
      await play(page, folder, picture).catch(async (error: unknown) => {
        await page.screenshot({ path: "dist/failure.png" });
        throw error;
      });
    });
  } finally {
    await browser.close();
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

void main(process.argv[2]);
