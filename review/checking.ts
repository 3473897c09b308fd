import { resolve } from 'node:path';
import type { Finding } from '../codemods/engine/finding.ts';
import { loadSettings } from '../codemods/engine/settings.ts';
import { type Selection, select, type SelectionOptions } from '../codemods/migration/selection.ts';
import { parse } from '../src/syntax/parse.ts';
import { scriptsOf } from '../src/syntax/scripts.ts';
import { readText } from '../src/workspace/disk.ts';
import { relativePath } from '../src/workspace/paths.ts';
import type { Warning } from '../src/workspace/warnings.ts';
import type { CheckFiles } from './run.ts';
import { importEditsOf } from './suggestions.ts';
import type { NewFile } from './wording.ts';

/** Checks as `seqfuse check` does, with its settings and ignore files, but reads only the changed files. */
export function checkWith(options: SelectionOptions, warn?: (warning: Warning) => void): CheckFiles {
  const settings = loadSettings(resolve(options.cwd ?? '.'));
  return async (files) => {
    const wanted = new Set(files);
    const selection = await select({ ...options, filter: (file) => wanted.has(file) }, settings);
    const findings =
      selection.candidates.length === 0
        ? []
        : await (await import('../codemods/migration/checking.ts')).checkFiles(selection, options);
    for (const warning of selection.warnings.list()) warn?.(warning);
    return {
      report: { findings, errors: selection.errors },
      readText: (file) => textWithBom(resolve(selection.cwd, file)),
      missingAdapters: await missingAdapters(findings, selection),
    };
  };
}

/** The formats count bytes, and suggest whole lines, so they need the BOM too. */
export function textWithBom(path: string): string {
  const { text, encoding } = readText(path);
  return encoding.bom.length > 0 ? `\uFEFF${text}` : text;
}

/** By source file: the adapter file that its fixes import, where `migrate` has still to write it or to add to it. */
async function missingAdapters(
  findings: readonly Finding[],
  selection: Selection,
): Promise<Map<string, NewFile>> {
  const importing = findings.filter((each) => importEditsOf(each).length > 0);
  const missing = new Map<string, NewFile>();
  if (importing.length === 0) return missing;

  const [{ ts }, { projectOf }, { textWith }] = await Promise.all([
    import('../src/syntax/typescript.js'),
    import('../codemods/migration/checking.ts'),
    import('../codemods/migration/adapter-text.ts'),
  ]);
  const project = projectOf(selection, { types: false });
  for (const { name, path, text } of selection.candidates) {
    const own = importing.filter(({ file }) => file === name);
    if (own.length === 0) continue;
    const names = own.flatMap(({ fix }) => fix!.adapters!.names);
    const at = importEditsOf(own[0]!)[0]!.start;
    const script = scriptsOf(path, text).findLast(({ blocks }) => blocks[0]!.start <= at)!;
    const environment = project.environmentOf(path);
    if (script.isUnbundled || environment.hasAdapters(parse(ts, script.path, script.text), names)) continue;
    const file = environment.adapterFile!;
    missing.set(name, { path: relativePath(selection.cwd, file.path), text: textWith(file, names) });
  }
  return missing;
}
