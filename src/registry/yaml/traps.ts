// Where valid YAML means something else than its writer did. One pass, which follows no alias.
import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Document,
  type Pair,
  type Scalar,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { MARK } from '../languages/file.ts';
import type { Path } from '../problem.ts';
import { numberTrap } from './number-traps.ts';
import { textTrap } from './text-traps.ts';
import { quoted, short, type Written } from './written.ts';

export interface Trap {
  readonly offset: number;
  readonly path: Path;
  readonly message: string;
}

type Place = Pick<Written, 'path' | 'field' | 'parent' | 'isText'>;

export const MOST_TRAPS = 50;
const SENTENCE_LISTS = ['phrases', 'examples', 'not_commands'];
// prettier-ignore
const TEXT_FIELDS = new Set([
  ...SENTENCE_LISTS, 'summary', 'reply', 'pending_reply', 'label', 'labels', 'ask', 'item', 'empty', 'facts',
  'refusals', 'text', 'texts', 'parameters', 'filename', 'justification', 'body', 'default', 'contains',
]);
/** Their keys are the writer's names, and no fields. */
const BY_NAME = new Set(['args', 'lists', 'notifications', 'roles']);
const COMMENT = /[ \t]{0,200}#.{0,200}/y;

class Search {
  readonly traps: Trap[] = [];
  readonly #text: string;
  readonly #anchored: { readonly node: Scalar; readonly path: Path }[] = [];
  readonly #aliases = new Set<string>();

  constructor(text: string) {
    this.#text = text;
  }

  visit(node: unknown, place: Place): void {
    if (this.traps.length >= MOST_TRAPS) return;
    if (isAlias(node)) this.#aliases.add(node.source);
    else if (isScalar(node)) this.#scalar(node, place, false);
    else if (isSeq(node)) this.#list(node, place);
    else if (isMap(node)) this.#map(node, place);
  }

  /** `&more` at the start of a text names it, and is gone. Known only once every alias has been seen. */
  noteUnusedAnchors(): void {
    for (const { node, path } of this.#anchored)
      if (!this.#aliases.has(node.anchor ?? ''))
        this.#note(
          node,
          path,
          `&${short(node.anchor ?? '')} is read as an anchor, and left out. Put the whole text in quotes, or remove the anchor`,
        );
  }

  #raw(node: unknown): string {
    return isNode(node) && node.range ? this.#text.slice(node.range[0], node.range[1]) : '';
  }

  #note(node: unknown, path: Path, message: string | undefined): void {
    if (message && isNode(node) && this.traps.length < MOST_TRAPS)
      this.traps.push({ offset: node.range?.[0] ?? 0, path, message });
  }

  #scalar(node: Scalar, place: Place, isKey: boolean): void {
    const { path, field, parent, isText } = place;
    if (node.anchor && isText && node.type === 'PLAIN') this.#anchored.push({ node, path });
    if (node.tag?.startsWith('!'))
      this.#note(
        node,
        path,
        `${short(node.tag)} is read as a tag, and left out. Put the whole text in quotes`,
      );
    if (node.tag) return;
    COMMENT.lastIndex = node.range?.[1] ?? 0;
    const comment = COMMENT.exec(this.#text)?.[0] ?? '';
    const written = { path, field, parent, isText, node, raw: this.#raw(node), isKey, comment };
    this.#note(node, path, textTrap(written) ?? numberTrap(written));
  }

  /** A comma that has digits on both sides, as in `pay 1,50` and `1,000`, and unlike `200,201`. */
  #cutNumber(before: unknown, after: unknown): string | undefined {
    if (!isScalar(before) || !isScalar(after) || (before.range?.[1] ?? 0) + 1 !== after.range?.[0])
      return undefined;
    const [left, right] = [this.#raw(before), this.#raw(after)];
    const isOne =
      /\d$/.test(left) && /^\d/.test(right) && (/^0\d/.test(right) || /\s/.test(left + right));
    return isOne
      ? `the comma cuts ${short(`${left},${right}`)} in two. Write a number without it, and a text in quotes`
      : undefined;
  }

  #list({ items }: YAMLSeq, place: Place): void {
    const holdsSentences = place.path
      .slice(-2)
      .some((step) => SENTENCE_LISTS.includes(String(step)));
    items.forEach((item, index) => {
      const path = [...place.path, index];
      const cut = this.#cutNumber(items[index - 1], item);
      const raw = holdsSentences && isMap(item) ? this.#raw(item).trim() : '';
      if (cut) this.#note(item, path, cut);
      else if (/^[^{]/.test(raw))
        this.#note(item, path, `a colon makes this a map, not a text. Write ${quoted(raw)}`);
      else this.visit(item, { path, field: place.field, parent: undefined, isText: place.isText });
    });
  }

  /** Inside { }, a name with no colon after it is valid YAML, and hardly ever meant. */
  #bareKey(map: YAMLMap, { key }: Pair, before: Pair | undefined): string {
    const raw = this.#raw(key);
    if (isScalar(key) && /^[^\s:]+:\S/.test(raw))
      return `${short(raw)} is read as one name. Put a space after the colon`;
    if (!before?.value)
      return `${short(this.#raw(map))} is read as a map, not a text. Write ${quoted(this.#raw(map))}`;
    const value = this.#raw(before.value);
    return (
      this.#cutNumber(before.value, key) ??
      `the comma ends the value at ${quoted(value)}, and ${quoted(raw)} is read as a name. Write a number without a comma, and a text in quotes`
    );
  }

  #map(map: YAMLMap, place: Place): void {
    const names = new Set<string>();
    for (const [index, pair] of map.items.entries()) {
      const { key, value } = pair;
      const field = isScalar(key) ? String(key.value) : '';
      const path = [...place.path, field];
      if (map.flow && value === null) {
        const before = map.items[index - 1];
        if (before?.value !== null)
          this.#note(key, before ? path : place.path, this.#bareKey(map, pair, before));
        continue;
      }
      if (isScalar(key)) this.#scalar(key, { path, field: '', parent: map, isText: false }, true);
      if (isScalar(key) && typeof key.value !== 'symbol' && names.has(field))
        this.#note(
          key,
          path,
          `${short(field)} is here twice, and only the last counts. Remove one`,
        );
      names.add(field);
      const isText = place.isText || (TEXT_FIELDS.has(field) && !BY_NAME.has(place.field));
      // The field of an argument that is called `args` is not by name again.
      this.visit(value, {
        path,
        field: BY_NAME.has(place.field) ? '' : field,
        parent: map,
        isText,
      });
    }
  }
}

export function trapsIn({ contents }: Document, text: string): Trap[] {
  const search = new Search(text);
  const isText = isMap(contents) && contents.has(MARK);
  search.visit(contents, { path: [], field: '', parent: undefined, isText });
  search.noteUnusedAnchors();
  return search.traps;
}
