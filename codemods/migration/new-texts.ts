import { scopesOf } from '../../src/semantics/file-facts.ts';
import { ADAPTER_FILE, type AdapterName } from '../../src/syntax/adapter-module.ts';
import { applyEdits } from '../../src/syntax/edits.ts';
import { parse } from '../../src/syntax/parse.ts';
import { ts } from '../../src/syntax/typescript.js';
import { supplyAdapters } from '../engine/analyse.ts';
import type { Environment } from '../engine/environment.ts';
import { type AdapterFile, textWith } from './adapter-text.ts';
import { adaptersCalledBy, type Draft } from './drafts.ts';
import { adaptersDeclaredIn, type SharedScope } from './shared-scopes.ts';

/** What saving one draft takes. */
export interface Saving {
  readonly text: string;
  /** The adapter file as it must be before the draft is saved. */
  readonly adapter: (AdapterFile & { readonly names: readonly AdapterName[] }) | undefined;
}

/** The texts that some drafts lead to. They depend on each other through the adapters that they share. */
export class NewTexts {
  /** An adapter file comes before the first file that imports it. */
  readonly byPath = new Map<string, string>();
  private readonly declared = new Map<SharedScope, Set<AdapterName>>();

  constructor(drafts: readonly Draft[] = []) {
    for (const draft of drafts) this.add(draft);
  }

  /** As if the draft were added next. */
  savingOf(draft: Draft): Saving {
    const { adapterFile, sharedScope, project } = draft.job.environment;
    const called = adaptersCalledBy(draft);
    if (sharedScope) {
      // A loop in a documentation region has a copy of its own.
      const isUndeclared = (name: string): boolean =>
        scopesOf(parse(ts, draft.job.name, draft.text)).globals.has(name);
      const lacking = called.filter((name) => !this.declaredIn(sharedScope).has(name) && isUndeclared(name));
      return { text: withDeclarations(draft, lacking), adapter: undefined };
    }
    if (!adapterFile || called.length === 0 || !draft.text.includes(ADAPTER_FILE)) {
      return { text: draft.text, adapter: undefined };
    }
    const { path } = adapterFile;
    const names = [...called, ...project.adapterFiles.calledInShards(path)];
    const text = textWith({ ...adapterFile, text: this.byPath.get(path) ?? adapterFile.text }, names);
    return { text: draft.text, adapter: { ...adapterFile, text, names } };
  }

  add(draft: Draft, { text, adapter }: Saving = this.savingOf(draft)): void {
    const { path, sharedScope } = draft.job.environment;
    if (adapter) this.byPath.set(adapter.path, adapter.text);
    this.byPath.set(path, text);
    if (sharedScope) for (const name of adaptersDeclaredIn(text)) this.declaredIn(sharedScope).add(name);
  }

  private declaredIn(scope: SharedScope): Set<AdapterName> {
    if (!this.declared.has(scope)) this.declared.set(scope, new Set(scope));
    return this.declared.get(scope)!;
  }
}

/** A script declares the adapters that it calls and that no other script in its scope has. */
function withDeclarations({ job, text }: Draft, lacking: readonly AdapterName[]): string {
  if (lacking.length === 0) return text;
  // In the new text their names count as taken. They go at the end, which no fix has touched.
  const edits = supplyAdapters({ path: job.name, text: job.text, environment: STANDALONE_SCRIPT }, lacking);
  const growth = text.length - job.text.length;
  return applyEdits(
    text,
    edits.map((edit) => ({ ...edit, start: edit.start + growth, end: edit.end + growth })),
  );
}

const STANDALONE_SCRIPT: Environment = {
  moduleSystem: () => 'script',
  adapterSource: () => ({ kind: 'inline' }),
  forOfObstacle: () => undefined,
  types: () => undefined,
};
