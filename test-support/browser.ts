import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";
import { available } from "./available.ts";

const PLACES = [
  process.env.CHROMIUM,
  "/usr/bin/chromium",
  "/usr/bin/chromium-browser",
  "/usr/bin/google-chrome",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

export const hasBrowser = available(
  "Chromium (set CHROMIUM to its path)",
  PLACES.find((path) => path && existsSync(path)),
);

/** A headless browser profile that lasts for one test. */
export async function openBrowser(options = {}) {
  const browser = await chromium.launch({ executablePath: hasBrowser });
  onTestFinished(() => browser.close());
  return browser.newContext(options);
}
