import { Library } from "./application/library.ts";
import { dydStart } from "./dyd.ts";
import { bindBooks } from "./http/routes.ts";
import { sqlBooks } from "./storage/sql-books.ts";

await dydStart({
  setup(app) {
    bindBooks(app, new Library(sqlBooks(app.db)));
  },
});
