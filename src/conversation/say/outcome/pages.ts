// Which part of a long list a reply shows.
import type { Command, ResultList } from '../../../registry/command.ts';
import { digest } from '../../../values/digest.ts';
import { isList, valueAt, type Json, type JsonObject } from '../../../values/json.ts';
import { lookUp, placeholdersIn } from '../../../values/template.ts';
import type { Bookmark } from '../../chat.ts';
import type { Reader } from '../../languages/reader.ts';
import { listAt, showItem, type Page } from '../show.ts';
import { lines, say } from '../text.ts';

/** The most characters of a page's items: as many as one message holds. */
export const LONGEST_PAGE = 4096;

export interface ListPage extends Page {
  readonly list: ResultList;
  /** Which items of how many these are. Empty if a first page has them all. */
  readonly footer: string;
  /** Where the next page starts, if there is one. */
  readonly bookmark: Bookmark | undefined;
}

/** What is being paged. */
export interface Paged {
  readonly definition: Command;
  /** The values of the reply's placeholders. */
  readonly values: JsonObject;
  /** How many rows of a WhatsApp list are free for items. */
  readonly rows: number;
}

interface Listed {
  readonly path: string;
  readonly list: ResultList;
  readonly all: readonly Json[];
}

function listsIn(reader: Reader, { definition, values }: Paged): Listed[] {
  return placeholdersIn(reader.pick(definition.reply) ?? '').flatMap((path) => {
    const [list, all] = [listAt(definition, path), lookUp(values, path)];
    return list && isList(all) ? [{ path, list, all }] : [];
  });
}

/** An item is known by its `id` if it has one, so that a new price or stock is no change of the list. */
function digestOf(items: readonly Json[]): string {
  return digest(items.map((item) => valueAt(item, ['id']) ?? item));
}

/** The items from `start` that one page holds: at least one, however long it is. */
function fitting(reader: Reader, paged: Paged, { list, all }: Listed, start: number): Json[] {
  const most = Math.min(list.pageSize ?? Infinity, list.next ? paged.rows : Infinity);
  const items: Json[] = [];
  let length = 0;
  for (const item of all.slice(start, start + most)) {
    length += showItem(reader, paged.definition, list.item, paged.values, item).length + 1;
    if (length > LONGEST_PAGE && items.length > 0) break;
    items.push(item);
  }
  return items;
}

function pageFrom(reader: Reader, paged: Paged, listed: Listed, start: number): ListPage {
  const { path, list, all } = listed;
  const items = fitting(reader, paged, listed, start);
  const shown = start + items.length;
  const { range, single } = reader.words.offer;
  const numbers = { first: start + 1, last: shown, total: all.length };
  return {
    path,
    list,
    items,
    footer: items.length < all.length ? say(items.length > 1 ? range : single, numbers) : '',
    bookmark:
      shown < all.length ? { path, shown, digest: digestOf(all.slice(0, shown)) } : undefined,
  };
}

/** One list of a reply is paged: the first that needs it, or else the first whose items are rows. */
function firstPage(reader: Reader, paged: Paged): ListPage | undefined {
  const pages = listsIn(reader, paged).map((listed) => pageFrom(reader, paged, listed, 0));
  return pages.find(({ bookmark }) => bookmark) ?? pages.find(({ list }) => list.next);
}

/** The page after a bookmark, if what was shown is still how the list begins and more follows it. */
function nextPage(reader: Reader, paged: Paged, bookmark: Bookmark): ListPage | undefined {
  const { path, shown } = bookmark;
  const listed = listsIn(reader, paged).find((each) => each.path === path);
  const goesOn =
    listed && listed.all.length > shown && digestOf(listed.all.slice(0, shown)) === bookmark.digest;
  return goesOn ? pageFrom(reader, paged, listed, shown) : undefined;
}

/** A list that has changed starts again, and its footer says so: to go on could skip an item. */
export function pageOf(
  reader: Reader,
  paged: Paged,
  bookmark: Bookmark | undefined,
): { readonly page: ListPage | undefined; readonly footer: string } {
  const next = bookmark && nextPage(reader, paged, bookmark);
  const page = next ?? firstPage(reader, paged);
  return { page, footer: lines(bookmark && !next && reader.words.offer.listChanged, page?.footer) };
}
