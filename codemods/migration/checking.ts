import { isAbsolute } from 'node:path';
import { assertProgram } from '../../src/workspace/grammar.ts';
import { relativePath } from '../../src/workspace/paths.ts';
import { type Run, stepThrough } from '../../src/workspace/run.ts';
import { analyse } from '../engine/analyse.ts';
import type { Finding } from '../engine/finding.ts';
import { rules as allRules } from '../rules/index.ts';
import { Project, type ProjectOptions } from './project.ts';
import { type SelectedFile, noteFailure, type Selection } from './selection.ts';

/** The findings of the selected files. A file that cannot be done is added to the selection's errors. */
export async function checkFiles(selection: Selection, run: Run): Promise<Finding[]> {
  const { cwd, candidates, settings } = selection;
  const { protocols } = settings;
  const project = projectOf(selection);
  const findings: Finding[][] = [];

  for await (const file of stepThrough(candidates, 'checking', run)) {
    try {
      if (!admit(file, project)) continue;
      const rules = allRules.filter(({ name }) => file.rules.includes(name));
      const source = { path: file.name, text: file.text, environment: project.environmentOf(file.path) };
      findings.push(analyse(source, { rules, protocols }).map((finding) => withRelativePlaces(finding, cwd)));
    } catch (error) {
      noteFailure(selection, file, error);
    }
  }
  return findings.flat();
}

export function projectOf(selection: Selection, overrides?: Partial<ProjectOptions>): Project {
  const { cwd, tsconfig, candidates, warnings, settings } = selection;
  const { adapter, libraries } = settings;
  const files = candidates.map(({ path }) => path);
  return new Project({ cwd, tsconfig, adapter, libraries, files, warnings, types: true, ...overrides });
}

/** The last test of a candidate, which needs the compiler. Throws if the user named a file that is no program. */
export function admit({ path, root, named, text }: SelectedFile, project: Project): boolean {
  if (named) assertProgram(path, text);
  return named || !project.isBuildOutput(path) || project.isBuildOutput(root);
}

/** The engine names other files as the program does. */
export function withRelativePlaces(finding: Finding, cwd: string): Finding {
  const related = finding.related?.map((place) =>
    isAbsolute(place.file) ? { ...place, file: relativePath(cwd, place.file) } : place,
  );
  return related ? { ...finding, related } : finding;
}
