import { resolve } from 'node:path';
import { ADAPTER_FILE, isAdapterFile } from '../../src/syntax/adapter-module.ts';
import { isObject } from '../../src/workspace/json.ts';
import { UsageError } from '../../src/workspace/problems.ts';
import { bad, listOf, readSettings, text } from '../../src/workspace/settings.ts';
import type { Row } from '../../src/semantics/libraries/row.ts';
import { libraryRow } from './library-settings.ts';
import { catalogue } from '../rules/catalogue.ts';
import type { Protocol } from './environment.ts';

const RULE_NAMES = catalogue.map(({ name }) => name);

/** `file` is absolute. */
export type AdapterChoice = 'package' | 'inline' | { readonly file: string };

export interface Settings {
  /** The folder of the file that holds the settings. Their paths and patterns start there. */
  readonly folder: string;
  /** The rules to run. */
  readonly rules: readonly string[];
  readonly ignorePatterns: readonly string[];
  /** In addition to the built-in ones. */
  readonly protocols: readonly Protocol[];
  /** In addition to the built-in table. */
  readonly libraries: readonly Row[];
  /** A migration loops over a cursor's own iterator, where its type has one, in place of an adapter. */
  readonly preferOwnIterators: boolean;
  readonly adapter?: AdapterChoice;
  /** An absolute path. */
  readonly project?: string;
}

const KEYS = [
  'rules',
  'ignorePatterns',
  'protocols',
  'libraries',
  'preferOwnIterators',
  'adapter',
  'project',
];

/** Throws a `UsageError` that names the key. */
export function loadSettings(cwd: string): Settings {
  return readSettings(cwd, settingsFrom);
}

function settingsFrom(json: unknown, folder: string, prefix = ''): Settings {
  if (!isObject(json)) throw bad('seqfuse', 'must be an object');
  const unknown = Object.keys(json).find((key) => key !== '$schema' && !KEYS.includes(key));
  if (unknown !== undefined) throw bad(prefix + unknown, `is not a setting. There are: ${KEYS.join(', ')}`);

  const {
    rules = {},
    ignorePatterns = [],
    protocols = [],
    libraries = [],
    preferOwnIterators = false,
    adapter,
    project,
  } = json;
  return {
    folder,
    rules: enabledRules(rules, `${prefix}rules`),
    ignorePatterns: listOf(ignorePatterns, `${prefix}ignorePatterns`, text),
    protocols: listOf(protocols, `${prefix}protocols`, protocol),
    libraries: listOf(libraries, `${prefix}libraries`, libraryRow),
    preferOwnIterators: flag(preferOwnIterators, `${prefix}preferOwnIterators`),
    adapter:
      adapter === undefined
        ? undefined
        : adapterChoice(text(adapter, `${prefix}adapter`), folder, `"${prefix}adapter"`),
    project: project === undefined ? undefined : resolve(folder, text(project, `${prefix}project`)),
  };
}

/** `origin` names the flag or key, for the message. */
export function adapterChoice(value: string, folder: string, origin: string): AdapterChoice {
  if (value === 'package' || value === 'inline') return value;
  if (isAdapterFile(value)) return { file: resolve(folder, value) };
  throw new UsageError(
    `${origin} must be package, inline, or a file called ${ADAPTER_FILE}, such as src/${ADAPTER_FILE}.ts: ` +
      'the fuser knows the file by that name',
  );
}

/** Returns the names, or throws for one that is no rule's. */
export function ruleNames(names: readonly string[]): readonly string[] {
  const unknown = names.find((name) => !RULE_NAMES.includes(name));
  if (unknown === undefined) return names;
  throw new UsageError(`"${unknown}" is not a rule. There are: ${RULE_NAMES.join(', ')}`);
}

function enabledRules(value: unknown, key: string): string[] {
  if (!isObject(value)) throw bad(key, 'must be an object, such as { "copy-before-seq": false }');
  for (const [name, enabled] of Object.entries(value)) {
    if (!RULE_NAMES.includes(name)) {
      throw bad(`${key}.${name}`, `is not a rule. There are: ${RULE_NAMES.join(', ')}`);
    }
    flag(enabled, `${key}.${name}`);
  }
  return catalogue.filter(({ name, offByDefault }) => value[name] ?? !offByDefault).map(({ name }) => name);
}

function flag(value: unknown, key: string): boolean {
  if (typeof value === 'boolean') return value;
  throw bad(key, 'must be true or false');
}

function protocol(value: unknown, key: string): Protocol {
  if (!isObject(value)) throw bad(key, 'must be an object, such as { "hasNext": "more", "next": "read" }');
  const unknown = Object.keys(value).find((name) => name !== 'hasNext' && name !== 'next');
  if (unknown !== undefined) throw bad(`${key}.${unknown}`, 'is not a key. There are: hasNext, next');
  return {
    hasNext: memberName(value.hasNext, `${key}.hasNext`),
    next: memberName(value.next, `${key}.next`),
  };
}

function memberName(value: unknown, key: string): string {
  if (typeof value === 'string' && /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(value)) return value;
  throw bad(key, `must be the name of a member, not ${JSON.stringify(value) ?? 'missing'}`);
}
