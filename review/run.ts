import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { type CheckReport, type FileError, type Finding, isFault } from '../codemods/engine/finding.ts';
import { touches } from './changes.ts';
import { logLine } from './escape.ts';
import { FileDiff } from './file-diff.ts';
import { formats } from './formats/index.ts';
import { folderInRepository, rootOfCheckout } from './git.ts';
import { type ReviewPlan, planReview, type Situation } from './plan.ts';
import { github } from './services/github.ts';
import { gitlab } from './services/gitlab.ts';
import { hasStatus, type Wait, waitQuietly } from './services/http.ts';
import {
  CannotWrite,
  type ChangedFile,
  type Remark,
  type RequestOptions,
  type Variables,
} from './services/service.ts';
import { type ReadText, type Texts, textsFrom } from './text.ts';
import { counted } from './wording.ts';

const SERVICES = {
  github: {
    connect: github,
    token: 'GITHUB_TOKEN',
    advice: 'A fork’s token never can; any other needs `pull-requests: write`.',
  },
  gitlab: {
    connect: gitlab,
    token: 'GITLAB_TOKEN',
    advice: 'It needs the `api` scope and the Reporter role.',
  },
} as const;

export interface ReviewOptions extends RequestOptions {
  readonly service: keyof typeof SERVICES;
  readonly dry: boolean;
  readonly maxComments: number;
}

export interface Checked extends Pick<Situation, 'missingAdapters'> {
  readonly report: CheckReport;
  readonly readText: ReadText;
}

/** Checks those of the files that are the project's sources. Paths are from the working directory. */
export type CheckFiles = (files: readonly string[]) => Promise<Checked>;

export interface Host {
  readonly cwd: string;
  readonly env: Variables;
  readonly wait?: Wait;
  stdout(text: string): void;
  stderr(text: string): void;
}

/** Reviews one pull request, and gives the exit status: findings are no failure. */
export async function runReview(options: ReviewOptions, check: CheckFiles, host: Host): Promise<0 | 2> {
  const output = guarded(host);
  try {
    const errors = await review(options, check, host, output);
    for (const { file, message } of errors) output.tell(`${file}: ${message}`);
    return errors.length > 0 ? 2 : 0;
  } catch (error) {
    output.tell(error instanceof Error ? error.message : String(error));
    return 2;
  }
}

async function review(
  options: ReviewOptions,
  check: CheckFiles,
  host: Host,
  output: Log,
): Promise<FileError[]> {
  const { connect, token, advice } = SERVICES[options.service];
  const service = connect(options, host.env, (seconds, reason) => {
    output.tell(`${reason}. Trying again in ${seconds} s.`);
    return (host.wait ?? waitQuietly)(seconds, reason);
  });
  const hasToken = Boolean(host.env[token]?.trim());
  if (!options.dry && !hasToken) throw new Error(`${token} is not set. Set it, or pass --dry`);

  const files = await service.changedFiles();
  const folder = folderOfCheckout(files, host);
  const changed = new Map(files.map((file) => [posix.relative(`/${folder}`, `/${file.path}`), file]));
  const { report, readText, missingAdapters } = await check([...changed.keys()]);
  const texts = textsFrom(readText);
  const { findings, diffs, errors } = inChange(report, changed, texts);

  // GitLab shows discussions to no one without a token, even in a public project.
  const withoutRemarks = (error: unknown): Remark[] => {
    if (hasToken || !hasStatus(error, 401)) throw error;
    output.tell(`earlier comments cannot be read without ${token}, so some of these may be posted already.`);
    return [];
  };
  const plan = planReview(findings, {
    diffs,
    texts,
    missingAdapters,
    remarks: findings.length > 0 ? await service.remarks().catch(withoutRemarks) : [],
    maxComments: options.maxComments,
    suggestionFence: service.suggestionFence,
    fromRoot: (file) => posix.join(folder, file),
  });

  if (plan.fresh.length === 0) {
    output.tell(findings.length > 0 ? 'nothing new: every finding is posted already.' : 'nothing to post.');
  } else if (options.dry) {
    output.print(preview(plan, options.service === 'github'));
  } else {
    try {
      const rejected = await service.post(plan);
      if (rejected.length > 0)
        output.tell(`the summary stands in for ${counted(rejected.length, 'rejected comment')}.`);
      output.tell(`posted ${counted(plan.fresh.length, 'finding')}.`);
    } catch (error) {
      if (!(error instanceof CannotWrite)) throw error;
      output.tell(
        `${token} cannot write here, so the findings are printed instead. ${advice} (${error.message})`,
      );
      const { fresh } = plan;
      output.print(
        options.service === 'github'
          ? formats.github({ findings: fresh, errors: [] }, readText, folder)
          : asLog(fresh.map(inOneLine)),
      );
    }
  }
  return errors;
}

/** Taking a subfolder for the root would find no file, and so nothing to post. */
function folderOfCheckout(files: readonly ChangedFile[], { cwd, env }: Host): string {
  const missing = rootOfCheckout(cwd, env)
    ? undefined
    : files.find(({ path }) => !existsSync(join(cwd, path)));
  if (!missing) return folderInRepository(cwd, env);
  throw new Error(
    `this folder is in no repository, and does not hold ${missing.path}. Run at the root of a checkout of the pull request`,
  );
}

const NOT_THE_HEAD = 'not reviewed: it differs from the pull request. Check out its head commit';

/** The faults that the pull request touches. */
function inChange(
  report: CheckReport,
  changed: ReadonlyMap<string, ChangedFile>,
  texts: Texts,
): { findings: Finding[]; diffs: Map<string, FileDiff>; errors: FileError[] } {
  const faults = report.findings.filter(isFault);
  const diffs = new Map<string, FileDiff>();
  const errors = [...report.errors];
  for (const file of new Set(faults.map((fault) => fault.file))) {
    if (!changed.has(file)) continue;
    const diff = FileDiff.over(changed.get(file)!, texts(file));
    if (diff) diffs.set(file, diff);
    else errors.push({ file, message: NOT_THE_HEAD });
  }
  const changes = new Map([...diffs].map(([file, diff]) => [file, diff.changes]));
  return { findings: faults.filter((fault) => touches(changes, fault, texts)), diffs, errors };
}

function preview({ comments, needsSummary, summary }: ReviewPlan, alwaysHasSummary: boolean): string {
  const section = (title: string, body: string): string[] => [
    title,
    ...body.split('\n').map((line) => `  | ${line}`),
    '',
  ];
  return asLog([
    ...comments.flatMap(({ anchor: { path, first, last }, body }) =>
      section(`Comment on ${path}:${first}${last > first ? `-${last}` : ''}`, body),
    ),
    ...(needsSummary || alwaysHasSummary ? section('Summary', summary([])) : []),
  ]);
}

function inOneLine({ file, line, column, rule, message }: Finding): string {
  return `${file}:${line}:${column}: ${message} (${rule})`;
}

function asLog(lines: readonly string[]): string {
  return lines.map((line) => `${logLine(line)}\n`).join('');
}

interface Log {
  print(text: string): void;
  tell(message: string): void;
}

/** All output passes through here, since a server may echo the token in an error. */
function guarded({ env, stdout, stderr }: Host): Log {
  const tokens = Object.values(SERVICES).flatMap(({ token }) => env[token]?.trim() || []);
  const hidden = (text: string): string =>
    tokens.reduce((rest, token) => rest.replaceAll(token, '***'), text);
  return {
    print: (text) => stdout(hidden(text)),
    tell: (message) => stderr(asLog([`seqfuse review: ${hidden(message)}`])),
  };
}
