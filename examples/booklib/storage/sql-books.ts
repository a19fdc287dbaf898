import type { Database } from "dyd";
import type { BookRepository } from "../application/library.ts";
import type { Book } from "../domain/book.ts";

export function sqlBooks(db: Database): BookRepository {
  return {
    async add({ title, author }) {
      return (await db.get`insert into books (title, author) values (${title}, ${author}) returning *`) as Book;
    },
    all: () => db.all<Book>`select id, title, author from books order by id`,
    byId: (id) => db.get<Book>`select id, title, author from books where id = ${id}`,
  };
}
