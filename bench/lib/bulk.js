// Does one large piece of work in a process of its own, and prints the time in ms and the peak memory in MB.
import { openDatabase } from "../../packages/db/dist/index.js";
import { html } from "../../packages/html/dist/index.js";
import { openKV } from "../../packages/kv/dist/index.js";

const count = Number(process.argv[3]);
const db = openDatabase(`bulk-${process.pid}.db`);

const WORK = {
  async rows() {
    const rows = await db.all`with recursive n (id) as (select 1 union all select id + 1 from n where id < ${count})
      select id, 'Row <' || id || '>' as body from n`;
    return (
      String(html`<table>${rows.map(({ id, body }) => html`<tr><td>${id}<td>${body}`)}</table>`).split("<tr>").length -
      1
    );
  },
  async keys() {
    const kv = openKV(db);
    for (let first = 0; first < count; first += 1000) {
      await kv.batchSet(Array.from({ length: 1000 }, (_, n) => ({ key: `key:${first + n}`, value: n })));
    }
    return (await kv.list()).length;
  },
};

const start = performance.now();
if ((await WORK[process.argv[2]]()) !== count) throw new Error("The work is incomplete.");
console.log(JSON.stringify([performance.now() - start, process.resourceUsage().maxRSS / 1024]));
