import { hasStatus, Http, tokenFrom, type Wait } from './http.ts';
import {
  type Comment,
  hasGained,
  type Remark,
  requestNumber,
  type Service,
  type RequestOptions,
  type Variables,
} from './service.ts';

interface DiffRefs {
  readonly base_sha: string;
  readonly start_sha: string;
  readonly head_sha: string;
}

interface Diff {
  readonly old_path: string;
  readonly new_path: string;
  readonly diff: string;
  readonly renamed_file: boolean;
  readonly deleted_file: boolean;
  readonly a_mode?: string;
  readonly b_mode?: string;
  readonly new_file?: boolean;
  readonly collapsed?: boolean;
  readonly too_large?: boolean;
}

interface Discussion {
  readonly notes: readonly {
    readonly body: string;
    readonly position?: { readonly new_line: number | null };
  }[];
}

/** Older versions answer 500 to a larger page of diffs. */
const DIFFS_PER_PAGE = 30;

/** GitLab silently clamps a larger count, and would then replace too few lines. */
const MAX_LINES_BELOW = 100;

/** In seconds: about a minute in all. */
const WAITS_FOR_DIFF = [1, 2, 4, 8, 16, 32];
const NO_DIFF = 'GitLab has not yet made the diff of this merge request';

export function gitlab(target: RequestOptions, env: Variables, wait: Wait): Service {
  // A fork's pipeline runs in the fork, while the merge request belongs to the parent.
  const project =
    target.repo ?? (env.CI_MERGE_REQUEST_PROJECT_ID || env.CI_PROJECT_ID || env.CI_PROJECT_PATH);
  if (!project) throw new Error('no project: set CI_PROJECT_ID, or pass --repo <group/name>');
  const number = requestNumber(
    target.pr ?? env.CI_MERGE_REQUEST_IID,
    'no merge request: run in a merge request pipeline, or pass --pr <number>',
  );
  const token = tokenFrom('GITLAB_TOKEN', env.GITLAB_TOKEN);
  const api = (env.CI_API_V4_URL || `${env.CI_SERVER_URL || 'https://gitlab.com'}/api/v4`).replace(
    /\/+$/,
    '',
  );
  const http = new Http(
    `${api}/projects/${encodeURIComponent(project)}/merge_requests/${number}`,
    token ? { 'private-token': token } : {},
    wait,
    env,
  );
  let refs: DiffRefs;
  let known: Remark[] = [];

  /** GitLab makes the diff of a new merge request in the background, and until then has no refs. */
  async function diffRefs(): Promise<DiffRefs> {
    for (let attempt = 0; ; attempt++) {
      const { diff_refs } = await http.get<{ diff_refs?: DiffRefs | null }>('');
      if (diff_refs) return diff_refs;
      const seconds = WAITS_FOR_DIFF[attempt];
      if (seconds === undefined) throw new Error(`${NO_DIFF}. Run again`);
      await wait(seconds, NO_DIFF);
    }
  }

  async function remarks(): Promise<Remark[]> {
    const discussions = await http.list<Discussion>('/discussions', 100);
    return discussions
      .flatMap(({ notes }) => notes)
      .map(({ body, position }) => ({ body, line: position?.new_line ?? undefined }));
  }

  async function discuss(body: string, position?: object): Promise<void> {
    await http.post('/discussions', { body, position }, async () => hasGained(body, known, await remarks()));
    known = [...known, { body }];
  }

  function positionOf({ anchor }: Comment): object {
    return {
      ...refs,
      position_type: 'text',
      old_path: anchor.oldPath,
      new_path: anchor.path,
      old_line: anchor.oldFirst,
      new_line: anchor.first,
    };
  }

  return {
    async changedFiles() {
      refs = await diffRefs();
      const diffs = await http.list<Diff>('/diffs', DIFFS_PER_PAGE);
      return diffs.filter(hasNewLines).map(({ new_path, old_path, diff }) => ({
        path: new_path,
        oldPath: old_path,
        patch: diff || undefined,
      }));
    },

    remarks: async () => (known = await remarks()),

    suggestionFence(count, lines) {
      // Older versions can lose track of a fence, and would obey such a line as a quick action.
      const mayAct = lines.some((line) => /^\/\w/.test(line));
      return mayAct || count - 1 > MAX_LINES_BELOW ? undefined : `suggestion:-0+${count - 1}`;
    },

    async post({ comments, needsSummary, summary }) {
      const rejected: Comment[] = [];
      for (const comment of comments) {
        try {
          await discuss(comment.body, positionOf(comment));
        } catch (error) {
          if (!hasStatus(error, 400, 422)) throw error;
          rejected.push(comment);
        }
      }
      if (needsSummary || rejected.length > 0) await discuss(summary(rejected));
      return rejected;
    },
  };
}

/** An empty diff is either withheld for its size, or a change of name or mode alone. */
function hasNewLines(file: Diff): boolean {
  if (file.deleted_file) return false;
  if (file.diff || file.new_file || file.collapsed || file.too_large) return true;
  return !file.renamed_file && file.a_mode === file.b_mode;
}
