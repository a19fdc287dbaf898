import { onTestFinished, vi } from "vitest";
import { createApp } from "../src/index.ts";

/** Serves `routes` on a free port until the test ends. `errors()` is what was logged. */
export async function serving(routes, options = {}) {
  const app = createApp({ db: ":memory:", ...options });
  for (const [url, handler] of Object.entries(routes)) app.bind(url, handler);
  const logged = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(async () => {
    await app.close();
    logged.mockRestore();
  });
  const { url } = await app.listenAndServe("127.0.0.1:0");
  const request = (path, init) => fetch(url + path, { redirect: "manual", ...init });
  return {
    app,
    url,
    request,
    text: async (path, init) => (await request(path, init)).text(),
    errors: () => logged.mock.calls.map(([text]) => text).join(""),
  };
}
