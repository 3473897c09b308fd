import { createRequire } from 'node:module';
import { join } from 'node:path';
import { isObject } from '../json.ts';
import { orElse } from '../problems.ts';
import { isRuntime, oldestIn, type RuntimeVersion } from './versions.ts';

type Browserslist = (queries: readonly string[], options: { path: string }) => string[];

/**
 * The browsers that the queries of a folder select. Most queries depend on market shares and dates, which only the
 * project's own browserslist knows. Without it, only a browser that is named with a version counts.
 */
export function browsersOf(queries: readonly string[], folder: string): RuntimeVersion[] {
  return (selectedByBrowserslist(queries, folder) ?? clausesOf(queries)).flatMap((clause) => {
    const [, name = '', range = ''] = /^(\w+)(.*)/.exec(clause) ?? [];
    const runtime = ALIASES.get(name) ?? name;
    const version = oldestIn(range);
    return isRuntime(runtime) && version ? { runtime, version } : [];
  });
}

const ALIASES = new Map([
  ['ff', 'firefox'],
  ['ios', 'ios_saf'],
  ['explorer', 'ie'],
]);

function selectedByBrowserslist(queries: readonly string[], folder: string): string[] | undefined {
  const path = join(folder, 'package.json');
  // It may not be installed, or may reject the queries, which the project's own build reports.
  return orElse(() => (createRequire(path)('browserslist') as Browserslist)(queries, { path }), undefined);
}

/** None if a query narrows the others. */
function clausesOf(queries: readonly string[]): string[] {
  const clauses = queries
    .flatMap((query) => query.toLowerCase().split(/,|\sor\s/))
    .map((each) => each.trim());
  if (clauses.some((clause) => /\band\b|^not (?!dead|op_mini|ie\b)/.test(clause))) return [];
  const dropsExplorer = clauses.some((clause) => /^not (?:dead|ie\b)/.test(clause));
  return clauses.filter((clause) => !(dropsExplorer && /^(?:ie|explorer)\b/.test(clause)));
}

/** The queries for production. */
export function queriesIn(value: unknown): string[] | undefined {
  if (isObject(value)) return queriesIn(value.production ?? value.defaults);
  if (Array.isArray(value)) return value.map(String);
  return typeof value === 'string' ? [value] : undefined;
}

export function queriesInFile(text: string): string[] | undefined {
  const sections = new Map<string, string[]>();
  let queries: string[] = [];
  sections.set('defaults', queries);
  for (const line of text.split('\n').map((each) => each.replace(/#.*/s, '').trim())) {
    const names = /^\[(.*)\]$/.exec(line)?.[1];
    if (names !== undefined) {
      queries = [];
      for (const name of names.trim().split(/\s+/)) sections.set(name, queries);
    } else if (line) queries.push(line);
  }
  return queriesIn(Object.fromEntries(sections));
}
