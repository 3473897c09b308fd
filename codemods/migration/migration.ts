import { assertReplaceable } from '../../src/workspace/disk.ts';
import { encode, type Encoding } from '../../src/workspace/encoding.ts';
import { gitGuard } from '../../src/workspace/git.ts';
import { relativePath } from '../../src/workspace/paths.ts';
import { describe, FileProblem } from '../../src/workspace/problems.ts';
import { stepThrough } from '../../src/workspace/run.ts';
import { WorkingFiles, type Written } from '../../src/workspace/working-files.ts';
import type { Finding } from '../engine/finding.ts';
import type { AdapterChoice } from '../engine/settings.ts';
import { textWith } from './adapter-text.ts';
import { projectOf, withRelativePlaces } from './checking.ts';
import { draftOf, type DraftOptions, foreseeShards, sourcesFirst } from './drafting.ts';
import type { Draft } from './drafts.ts';
import { NewTexts, type Saving } from './new-texts.ts';
import type { Project } from './project.ts';
import { type SelectedFile, noteFailure, type Selection } from './selection.ts';
import { Trial } from './trial.ts';
import { isTypeChecked, withoutTypeErrors } from './type-check.ts';
import type { Restored, Verifier } from './verification.ts';

/** A file that was changed or created; in a dry run, one that would be. */
export interface Change {
  readonly file: string;
  /** `null` for a new file. Texts have no BOM. */
  readonly before: string | null;
  readonly after: string;
  readonly encoding: Encoding['charset'];
  readonly bom: boolean;
  /** The findings that were fixed, at their places in `before`. */
  readonly applied: readonly Finding[];
}

export interface MigrationOptions extends DraftOptions {
  readonly adapter?: AdapterChoice;
  readonly verifier?: Verifier;
  /** Where this run is one shard: the files of all. */
  readonly allShards?: Selection | undefined;
  readonly dry?: boolean;
  readonly force?: boolean;
  readonly confirm?: (change: Change) => boolean | Promise<boolean>;
}

export interface MigrationResult {
  /** In the order of writing: an adapter file comes before the first file that imports it. */
  readonly changes: Change[];
  /** Findings with no fix, or with one that was not asked for or not confirmed. Places are those before the run. */
  readonly left: Finding[];
  /** Fixes that failed the check of the result, each with the failure as its `refusal`. */
  readonly dropped: Finding[];
}

/** Rewrites, checks the types, then writes. A file that cannot be done is added to the selection's errors. */
export class Migration {
  /** The files whose change made the verifier's command fail. */
  readonly restored: Restored[] = [];
  private readonly project: Project;
  private readonly files: WorkingFiles;
  private readonly left: Finding[] = [];
  private readonly dropped: Finding[] = [];
  private readonly drafts = new Map<SelectedFile, Draft>();
  private readonly approved = new Map<SelectedFile, Draft>();
  private readonly texts = new NewTexts();
  private readonly assertCommitted = gitGuard();

  constructor(
    private readonly selection: Selection,
    private readonly options: MigrationOptions,
  ) {
    this.project = projectOf(selection, { adapter: options.adapter, suppliesSharedScopes: true });
    this.files = new WorkingFiles(options.dry ?? false);
  }

  async run(): Promise<MigrationResult> {
    const { selection, options, left, dropped } = this;
    if (options.allShards) await foreseeShards(options.allShards, this.project, options);
    for await (const file of stepThrough(sourcesFirst(selection, this.project), 'rewriting', options)) {
      await this.guarded([file], () => {
        const made = draftOf(file, selection, this.project, options);
        if (made) this.drafts.set(file, made);
      });
    }
    for await (const files of stepThrough(this.typeCheckedGroups(), 'verifying', options)) {
      await this.guarded(files, () => this.checkTypes(files));
    }
    for await (const [file, checked] of stepThrough([...this.drafts], 'writing', options)) {
      await this.guarded([file], () => this.approve(file, checked));
    }
    if (options.verifier) await this.verify(options.verifier);

    const draftAt = new Map([...this.approved].map(([{ path }, each]) => [path, each]));
    const changes = this.files.changed.map((file) => this.changeOf(file, draftAt.get(file.path)));
    return { changes, left, dropped };
  }

  private async guarded(files: readonly SelectedFile[], step: () => void | Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      this.options.signal?.throwIfAborted();
      for (const file of files) {
        this.drafts.delete(file);
        noteFailure(this.selection, file, error);
      }
    }
  }

  private typeCheckedGroups(): SelectedFile[][] {
    const groups = new Map<unknown, SelectedFile[]>();
    for (const [file, each] of this.drafts) {
      if (each.applied.length === 0 || !isTypeChecked(each, this.project)) continue;
      const key = this.project.compilationKeyOf(file.path);
      groups.set(key, groups.get(key) ?? []);
      groups.get(key)!.push(file);
    }
    return [...groups.values()];
  }

  private checkTypes(files: readonly SelectedFile[]): void {
    const drafts = files.map((file) => this.drafts.get(file)!);
    const checked = withoutTypeErrors(drafts, this.project.compilationOf(files[0]!.path));
    files.forEach((file, index) => this.drafts.set(file, checked[index]!));
  }

  /** Saves the file too, unless a verifier is to do that. */
  private async approve(file: SelectedFile, checked: Draft): Promise<void> {
    const { dry, force, confirm, verifier } = this.options;
    this.left.push(...this.shown(checked.left));
    this.dropped.push(...this.shown(checked.dropped));
    if (checked.applied.length === 0) return;

    const saving = this.texts.savingOf(checked);
    const change = this.changeOf({ ...file, before: file.text, now: saving.text }, checked);
    // Whatever would stop the write must stop it before the user is asked, or an adapter file is made.
    encode(saving.text, file.encoding);
    if (!dry) assertReplaceable(file);
    if (!dry && !force) this.assertCommitted(file.path);
    if (confirm && !(await confirm(change))) return void this.left.push(...change.applied);

    if (!verifier) this.save(file, saving);
    this.texts.add(checked, saving);
    this.approved.set(file, checked);
  }

  private save(file: SelectedFile, { text, adapter }: Saving): void {
    try {
      if (adapter)
        this.files.extend(adapter.path, (saved) =>
          textWith({ ...adapter, text: saved ?? adapter.text }, adapter.names),
        );
    } catch (error) {
      throw new FileProblem(
        `not changed: it needs ${this.nameOf(adapter!.path)}, which was ${describe(error)}`,
      );
    }
    this.files.write(file.path, text, file);
  }

  private async verify(verifier: Verifier): Promise<void> {
    const trial = new Trial(this.approved, this.files, (path, message) =>
      this.selection.errors.push({ file: this.nameOf(path), message }),
    );
    const blamed = await verifier.sift([...this.approved.keys()], (files) => trial.showOnly(files));
    const changed = new Set(this.files.changed.map(({ path }) => path));
    for (const [file, output] of blamed) {
      if (changed.has(file.path)) continue;
      this.restored.push({ file: file.name, findings: this.shown(this.approved.get(file)!.applied), output });
    }
  }

  private changeOf({ path, before, now, encoding }: Written, from: Draft | undefined): Change {
    const applied = this.shown(from?.applied ?? []);
    return {
      file: this.nameOf(path),
      before,
      after: now!,
      encoding: encoding.charset,
      bom: encoding.bom.length > 0,
      applied,
    };
  }

  private nameOf(path: string): string {
    return relativePath(this.selection.cwd, path);
  }

  private shown(findings: readonly Finding[]): Finding[] {
    return findings.map((finding) => withRelativePlaces(finding, this.selection.cwd));
  }
}
