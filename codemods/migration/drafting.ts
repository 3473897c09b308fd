// Rewrites the selected files in memory, and learns on the way which adapter file needs which adapter.
import { type Run, stepThrough } from '../../src/workspace/run.ts';
import type { FixKind } from '../engine/finding.ts';
import { catalogue, withBuiltInProtocols } from '../rules/catalogue.ts';
import { rules as allRules } from '../rules/index.ts';
import { admit, projectOf } from './checking.ts';
import { adaptersCalledBy, type Draft, draft } from './drafts.ts';
import type { Project } from './project.ts';
import type { SelectedFile, Selection } from './selection.ts';
import { isTestCode } from './shipping.ts';

export interface DraftOptions extends Run {
  readonly kinds: readonly FixKind[];
  readonly prefersAlternatives: boolean;
}

/** Tests come last, as they may share the adapters that the sources need. */
export function sourcesFirst({ candidates }: Selection, project: Project): SelectedFile[] {
  const tests = new Set(
    candidates.filter(({ path }) => {
      try {
        return isTestCode(path, project.surroundingsOf(path));
      } catch {
        // Its package.json is broken, which is reported in its turn.
        return false;
      }
    }),
  );
  return [...candidates.filter((file) => !tests.has(file)), ...tests];
}

/** `undefined` for a file that is left out after all. */
export function draftOf(
  file: SelectedFile,
  { settings: { protocols } }: Selection,
  project: Project,
  { kinds, prefersAlternatives }: DraftOptions,
): Draft | undefined {
  if (!admit(file, project)) return undefined;
  const rules = allRules.filter(({ name }) => file.rules.includes(name));
  const job = { name: file.name, text: file.text, rules, protocols, kinds, prefersAlternatives };
  const made = draft({ ...job, environment: project.environmentOf(file.path) });

  const { adapterFile } = made.job.environment;
  if (!adapterFile) return made;
  const called = adaptersCalledBy(made);
  if (project.adapterFiles.wouldBurdenSources(project.surroundingsOf(file.path), adapterFile, called))
    return draft({ ...job, environment: project.environmentOf(file.path, true) });
  for (const name of called) project.adapterFiles.calledBySources(adapterFile.path).add(name);
  return made;
}

/** Tells one shard's project which adapters all shards need. It reads no types, which are most of a shard's work. */
export async function foreseeShards(all: Selection, project: Project, options: DraftOptions): Promise<void> {
  const untyped = projectOf(all, { ...project.options, types: false, warnings: undefined });
  const protocols = withBuiltInProtocols(all.settings.protocols);
  const hasLoops = ({ text }: SelectedFile): boolean =>
    catalogue.some((rule) => rule.name.startsWith('manual-') && rule.wants(text, protocols));
  const { calledBySources, calledInShards } = project.adapterFiles;

  for await (const file of stepThrough(sourcesFirst(all, untyped).filter(hasLoops), 'reading', options)) {
    try {
      const foreseen = draftOf(file, all, untyped, options);
      const path = foreseen?.job.environment.adapterFile?.path;
      if (path === undefined) continue;
      for (const name of adaptersCalledBy(foreseen!)) {
        calledInShards(path).add(name);
        if (untyped.adapterFiles.calledBySources(path).has(name)) calledBySources(path).add(name);
      }
    } catch {
      // Its own shard reports it.
    }
  }
}
