import { type Book, type NewBook, parseNewBook } from "../domain/book.ts";

export interface BookRepository {
  add(book: NewBook): Promise<Book>;
  all(): Promise<Book[]>;
  byId(id: number): Promise<Book | undefined>;
}

export class Library {
  private readonly books: BookRepository;

  constructor(books: BookRepository) {
    this.books = books;
  }

  /** Rejects with `InvalidBook`. */
  async add(input: unknown): Promise<Book> {
    return await this.books.add(parseNewBook(input));
  }

  list(): Promise<Book[]> {
    return this.books.all();
  }

  async find(id: string): Promise<Book | undefined> {
    return /^[1-9]\d{0,14}$/.test(id) ? await this.books.byId(Number(id)) : undefined;
  }
}
