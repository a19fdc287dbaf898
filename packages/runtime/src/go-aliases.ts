import type { Connection } from "@dyd/db";
import type { Raw } from "@dyd/html";
import type { KV } from "@dyd/kv";
import type { Context, Props } from "./context.ts";
import type { PageResponse } from "./response/page-response.ts";
import type { UrlInfo } from "./routing/resource.ts";

interface GoHeader {
  Get(name: string): string;
  Set(name: string, value: string): void;
  Add(name: string, value: string): void;
  Del(name: string): void;
}

interface GoResponseWriter extends PageResponse {
  Header(): GoHeader;
  Write(content: string | Uint8Array): void;
  WriteHeader(status: number): void;
}

/** The spellings of modernc.org/dyd, so that its snippets run as typed. */
export abstract class GoAliases {
  get ReqSequence(): number {
    return contextOf(this).reqSequence;
  }

  get Request(): { URL: string; Method: string } {
    const { url, method } = contextOf(this);
    return { URL: url.pathname + url.search, Method: method };
  }

  get ResponseWriter(): GoResponseWriter {
    const { response } = contextOf(this);
    return Object.assign(response, {
      Header: (): GoHeader => goHeader(response.headers),
      Write: (content: string | Uint8Array): void => response.write(content),
      WriteHeader(status: number): void {
        response.status = status;
      },
    });
  }

  get URLInfo(): UrlInfo & { URL: string; Meta: UrlInfo["meta"] } {
    const { url, meta } = contextOf(this).urlInfo;
    return { url, meta, URL: url, Meta: meta };
  }

  Include(path: string, props?: Props): Promise<void> {
    return contextOf(this).include(path, props);
  }

  KV(): KV {
    return contextOf(this).kv;
  }

  DBConn(): Connection {
    return contextOf(this).dbConn();
  }

  W3CSS(): Raw {
    return contextOf(this).w3css();
  }
}

function contextOf(aliases: GoAliases): Context {
  return aliases as Context;
}

function goHeader(headers: Headers): GoHeader {
  return {
    Get: (name) => headers.get(name) ?? "",
    Set: (name, value) => headers.set(name, value),
    Add: (name, value) => headers.append(name, value),
    Del: (name) => headers.delete(name),
  };
}
