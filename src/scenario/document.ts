// Scenario text to plain data, within limits, and from a key back to its line.
import { Composer, type Document, isMap, isScalar, isSeq, Lexer, LineCounter, Parser, visit } from 'yaml';
import type { CST, Node } from 'yaml';
import { FadecastError, messageOf } from '../errors.js';
import { LIMITS } from './limits.js';
import type { KeyPath } from './problem.js';
import { foldName, quote } from './text.js';

export interface ScenarioDocument {
  data: unknown;
  /** The line of the key, or of the nearest key above it that is in the text. */
  lineOf(path: KeyPath): number | undefined;
}

/** JSON is YAML too, but longer JSON goes to the much faster native parser. */
const SMALL_JSON_CHARACTERS = 64 * 1024;

const refusal = (where: string, reason: string): FadecastError =>
  new FadecastError('BAD_SCENARIO', `${where}: ${reason}`);

const tooDeep = (where: string): FadecastError =>
  refusal(where, `nesting is over the limit of ${LIMITS.nesting} levels. Check the brackets.`);

export function tooLarge(name: string): FadecastError {
  const limits = `${LIMITS.yamlBytes / 2 ** 20} MiB as YAML and ${LIMITS.jsonBytes / 2 ** 20} MiB as JSON`;
  const mend = 'Write a long timeline as JSON or CSV; a recording goes after --input.';
  return new FadecastError('SCENARIO_TOO_LARGE', `${name} is too large: the limit is ${limits}. ${mend}`);
}

/** Counted before any is parsed, which is the slow part. */
function lexemesOf(text: string, name: string): string[] {
  const lexemes: string[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    if (lexemes.push(lexeme) <= LIMITS.yamlTokens) continue;
    throw refusal(
      name,
      `it is over the limit of ${LIMITS.yamlTokens} YAML tokens. Write a long list as JSON.`,
    );
  }
  return lexemes;
}

function parseYaml(text: string, name: string): { document: Document; lineAt(offset: number): number } {
  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  lines.addNewLine(0);
  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  let aliases = 0;
  // Limits are checked token by token, before the composer recurses into anything.
  for (const lexeme of lexemesOf(text, name)) {
    tokens.push(...parser.next(lexeme));
    const where = (): string => `${name}:${lineAt(parser.offset)}`;
    if (parser.stack.length > LIMITS.nesting) throw tooDeep(where());
    if (/^[*&]/.test(lexeme) && ++aliases > LIMITS.aliases) {
      throw refusal(
        where(),
        `the limit is ${LIMITS.aliases} YAML anchors and aliases. Write the values out.`,
      );
    }
    if (tokens.at(-1)?.type === 'error') break;
  }
  tokens.push(...parser.end());
  const composer = new Composer({ merge: true, uniqueKeys: false, logLevel: 'silent' });
  const [document, second] = composer.compose(tokens, true, text.length);
  const [error] = document.errors;
  if (error) {
    const mend =
      error.code === 'TAB_AS_INDENT' ? 'Indent with spaces.' : 'Check the indents, colons and brackets.';
    throw refusal(`${name}:${lineAt(error.pos[0])}`, `this is not YAML or JSON: ${error.message}. ${mend}`);
  }
  if (second && second.toJS({ maxAliasCount: 0 }) !== null) {
    throw refusal(`${name}:${lineAt(second.range[0])}`, 'a second document begins. Keep one in a file.');
  }
  return { document, lineAt };
}

/** YAML reads +20 as 20, but under `at` the plus means "after the one before". */
export function keepPlus(key: unknown, node: unknown): void {
  const isAt = typeof key === 'string' && foldName(key) === 'at';
  if (isAt && isScalar(node) && node.source?.startsWith('+')) node.value = node.source;
}

/** Refuses a repeated key, and text that did not survive decoding. */
function checkNodes(document: Document, whereIs: (node: Node) => string): void {
  visit(document, {
    Map(_, map) {
      const seen = new Set<unknown>();
      for (const { key } of map.items) {
        if (!isScalar(key)) throw refusal(whereIs(map), 'a key must be plain text. Check the brackets.');
        if (seen.has(key.value))
          throw refusal(whereIs(key), `${quote(key.value)} is given twice. Remove one.`);
        seen.add(key.value);
      }
    },
    Pair: (_, { key, value }) => keepPlus(isScalar(key) ? key.value : undefined, value),
    Scalar(_, scalar) {
      if (typeof scalar.value === 'string' && scalar.value.includes('\ufffd')) {
        throw refusal(whereIs(scalar), 'this is not UTF-8 or UTF-16 text. Save the file as UTF-8.');
      }
    },
  });
}

function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.findLast((item) => foldName(String(item.key)) === foldName(String(key)))
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    offset = ((pair?.key ?? node) as Node | undefined)?.range?.[0] ?? offset;
  }
  return offset;
}

/** Counts brackets and commas outside strings, which bounds what the parser will build. */
function checkJsonSize(text: string, name: string): void {
  let [values, depth, isInString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') isInString = !isInString;
    else if (isInString) at += Number(char === '\\');
    else if (char === '}' || char === ']') depth--;
    else if (char === '{' || char === '[' || char === ',') {
      if (char !== ',' && ++depth > LIMITS.nesting) throw tooDeep(name);
      if (++values > LIMITS.jsonValues) {
        throw refusal(
          name,
          `it has more values than the limit of ${LIMITS.jsonValues}. Split the run in two.`,
        );
      }
    }
  }
}

function parseLongJson(text: string, name: string): ScenarioDocument | undefined {
  checkJsonSize(text, name);
  try {
    const data: unknown = JSON.parse(text);
    return { data, lineOf: (path) => lineInJson(text, path) };
  } catch (error) {
    if (text.length <= LIMITS.yamlBytes) return undefined;
    throw refusal(name, `this is too large for YAML, and is not JSON: ${messageOf(error)}. Mend the JSON.`);
  }
}

/** Walks valid JSON, keeping only the path to the current token. */
function lineInJson(text: string, path: KeyPath): number {
  const wanted = path.map((key) => foldName(String(key)));
  const here: (string | number)[] = [];
  let best = { depth: 0, offset: 0 };
  for (const { 0: token, 1: key, index } of text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(?:\s*:)?|[[\]{},]/g)) {
    const last = here.length - 1;
    if (token === '[' || token === '{') here.push(token === '[' ? 0 : '');
    else if (token === ']' || token === '}') here.pop();
    else if (token === ',' && typeof here[last] === 'number') here[last]++;
    else if (token.endsWith(':')) here[last] = foldName(JSON.parse(key) as string);
    if (here.length > best.depth && here.every((part, depth) => String(part) === wanted[depth])) {
      best = { depth: here.length, offset: index };
      if (best.depth === wanted.length) break;
    }
  }
  return text.slice(0, best.offset).split('\n').length;
}

export function parseDocument(text: string, name: string): ScenarioDocument {
  const mayBeJson = text.length > SMALL_JSON_CHARACTERS && /^\s*\{/.test(text);
  if (text.length > (mayBeJson ? LIMITS.jsonBytes : LIMITS.yamlBytes)) throw tooLarge(name);
  const json = mayBeJson && parseLongJson(text, name);
  if (json) return json;

  // Word processors and web pages leave no-break spaces, which YAML would take as part of a key.
  const { document, lineAt } = parseYaml(text.replace(/^\ufeff/, '').replaceAll('\u00a0', ' '), name);
  checkNodes(document, (node) => `${name}:${lineAt(node.range?.[0] ?? 0)}`);
  try {
    const data: unknown = document.toJS({ maxAliasCount: LIMITS.aliases });
    return { data, lineOf: (path) => lineAt(offsetOf(document, path)) };
  } catch (error) {
    throw refusal(name, `its YAML aliases cannot be expanded: ${messageOf(error)}. Write the values out.`);
  }
}
