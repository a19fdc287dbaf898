import type { UrlInfo } from "dyd";

export interface MenuItem {
  url: string;
  label: string;
  order: number;
}

export function menuItem({ url, meta }: UrlInfo): MenuItem | undefined {
  const tag = meta.find(({ name }) => name === "menu");
  return tag && { url, label: tag.content ?? url, order: Number(tag["data-order"] ?? 0) };
}

export function menu(pages: UrlInfo[]): MenuItem[] {
  return pages.flatMap((page) => menuItem(page) ?? []).sort((a, b) => a.order - b.order);
}
