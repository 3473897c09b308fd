import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { cached } from '../../src/workspace/cached.ts';
import { hasFlowPragma } from '../../src/workspace/dialects.ts';
import { decode } from '../../src/workspace/encoding.ts';
import { ignoreTest, isMinified } from '../../src/workspace/filters.ts';
import { isDeclarationPath, isFile, relativePath } from '../../src/workspace/paths.ts';
import { describe, FileProblem } from '../../src/workspace/problems.ts';
import { adapterChoice, loadSettings, ruleNames } from '../engine/settings.ts';
import { addAdapters } from '../migration/adapter-text.ts';
import { draft } from '../migration/drafts.ts';
import { type KindOptions, mayFix, wantedKinds } from '../migration/kinds.ts';
import { NewTexts } from '../migration/new-texts.ts';
import { Project } from '../migration/project.ts';
import { rules as allRules } from '../rules/index.ts';

export interface FileInfo {
  readonly path: string;
  readonly source: string;
}

export interface Api {
  readonly report?: (message: string) => void;
}

/** jscodeshift passes on the flags that it does not know. */
export interface Options extends KindOptions {
  readonly rule?: string | readonly string[];
  readonly adapter?: string;
  readonly 'safe-only'?: boolean;
  readonly dry?: boolean;
}

const BOM = '\ufeff';

const settingsAt = cached(loadSettings);

/** jscodeshift gives every file of a run the same options object. */
const projectFor = cached((options: Options) => {
  const cwd = process.cwd();
  const settings = settingsAt(cwd);
  const adapter =
    options.adapter === undefined ? settings.adapter : adapterChoice(options.adapter, cwd, '--adapter');
  const { project: tsconfig, libraries } = settings;
  const project = new Project({
    cwd,
    adapter,
    tsconfig,
    libraries,
    types: false,
    suppliesSharedScopes: true,
  });
  return { project, texts: new NewTexts() };
});

/** The edited text, so that nothing is reprinted; `undefined` for a file that `migrate` would skip. */
export function rewriteFile(file: FileInfo, api: Api, options: Options): string | undefined {
  const { project, texts } = projectFor(options);
  const settings = settingsAt(project.options.cwd);
  const kinds = wantedKinds({ ...options, safeOnly: options.safeOnly ?? options['safe-only'] });
  const names = options.rule
    ? ruleNames([options.rule].flat())
    : settings.rules.filter((rule) => mayFix(rule, file.source, kinds));
  const rules = allRules.filter(({ name }) => names.includes(name));

  const path = resolve(file.path);
  const bom = file.source.startsWith(BOM) ? BOM : '';
  const text = file.source.slice(bom.length);
  const isIgnored = ignoreTest(settings.ignorePatterns, settings.folder);
  if (isIgnored(path) || isDeclarationPath(path) || isMinified(path, text) || hasFlowPragma(path, text))
    return undefined;

  try {
    const name = relativePath(project.options.cwd, path);
    // A worker cannot know what the sources will need, so a test never counts on their adapter file.
    const environment = project.environmentOf(path, true);
    const result = draft({ name, text, environment, rules, protocols: settings.protocols, kinds });
    for (const { line, rule, refusal, message } of [...result.left, ...result.dropped]) {
      api.report?.(`line ${line}: ${rule}: ${refusal ?? message}`);
    }
    assertUtf8(path, text, result.applied.length > 0);
    if (result.applied.length === 0) return file.source;

    const saving = texts.savingOf(result);
    if (saving.adapter && !options.dry) addAdapters(environment.adapterFile!, saving.adapter.names);
    texts.add(result, saving);
    return bom + saving.text;
  } catch (error) {
    throw new FileProblem(describe(error), { cause: error });
  }
}

/** jscodeshift reads and writes UTF-8 only: it would spoil other bytes, and it sees no code at all in UTF-16. */
function assertUtf8(path: string, text: string, wouldChange: boolean): void {
  if (!text.includes('\ufffd') || !isFile(path)) return;
  const { charset } = decode(readFileSync(path)).encoding;
  if (charset === 'utf-8' || (charset === 'windows-1252' && !wouldChange)) return;
  throw new FileProblem(
    `not changed: jscodeshift cannot keep ${charset} text. Use \`seqfuse migrate\` on this file`,
  );
}
