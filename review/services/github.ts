import { readFileSync } from 'node:fs';
import type { components, operations } from '@octokit/openapi-types';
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

type Schemas = components['schemas'];
type NewReview = NonNullable<operations['pulls/create-review']['requestBody']>['content']['application/json'];

const PAGE_SIZE = 100;

export function github(target: RequestOptions, env: Variables, wait: Wait): Service {
  const repo = target.repo ?? env.GITHUB_REPOSITORY;
  if (!repo) throw new Error('no repository: set GITHUB_REPOSITORY, or pass --repo <owner/name>');
  if (!/^[\w-]+\/(?!\.\.?$)[\w.-]+$/.test(repo)) throw new Error(`'${repo}' is not of the form owner/name`);
  const number = requestNumber(
    target.pr ?? numberInEvent(env.GITHUB_EVENT_PATH),
    'no pull request: run on a pull_request event, or pass --pr <number>',
  );
  const token = tokenFrom('GITHUB_TOKEN', env.GITHUB_TOKEN);
  const api = (env.GITHUB_API_URL || 'https://api.github.com').replace(/\/+$/, '');
  const http = new Http(
    `${api}/repos/${repo}/pulls/${number}`,
    {
      accept: 'application/vnd.github+json',
      'x-github-api-version': '2022-11-28',
      ...(token && { authorization: `Bearer ${token}` }),
    },
    wait,
    env,
  );
  const reviews = (): Promise<Remark[]> => http.list<Schemas['pull-request-review']>('/reviews', PAGE_SIZE);
  let head: string;
  let known: Remark[] = [];

  async function submit(body: string, comments: readonly Comment[]): Promise<void> {
    // Without an event the review stays pending, and nobody sees it.
    const review: NewReview = { commit_id: head, event: 'COMMENT', body, comments: comments.map(draft) };
    await http.post('/reviews', review, async () => hasGained(body, known, await reviews()));
  }

  return {
    async changedFiles() {
      const sha = (await http.get<Partial<Schemas['pull-request']>>('')).head?.sha;
      if (!sha) throw new Error('the reply is not a pull request: check GITHUB_API_URL');
      head = sha;
      const files = await http.list<Schemas['diff-entry']>('/files', PAGE_SIZE);
      return files
        .filter(
          ({ status, changes, patch }) =>
            status !== 'removed' && (patch || changes !== 0 || status === 'added'),
        )
        .map(({ filename, previous_filename, patch }) => ({
          path: filename,
          oldPath: previous_filename ?? filename,
          patch,
        }));
    },

    async remarks() {
      const comments = await http.list<Schemas['pull-request-review-comment']>('/comments', PAGE_SIZE);
      const placed = comments.map(({ body, start_line, line }) => ({
        body,
        line: start_line ?? line ?? undefined,
      }));
      known = await reviews();
      return [...placed, ...known];
    },

    suggestionFence: () => 'suggestion',

    async post({ comments, summary }) {
      try {
        await submit(summary([]), comments);
        return [];
      } catch (error) {
        // One comment fails the whole review, and the reply does not say which.
        if (!hasStatus(error, 422) || comments.length === 0) throw error;
        await submit(summary(comments), []);
        return comments;
      }
    },
  };
}

function draft({ anchor: { path, first, last }, body }: Comment): NonNullable<NewReview['comments']>[number] {
  return {
    path,
    body,
    side: 'RIGHT',
    line: last,
    ...(first < last && { start_side: 'RIGHT', start_line: first }),
  };
}

function numberInEvent(path: string | undefined): number | undefined {
  if (!path) return undefined;
  try {
    const event = JSON.parse(readFileSync(path, 'utf8'));
    return event.pull_request?.number ?? (event.issue?.pull_request ? event.issue.number : event.number);
  } catch (error) {
    throw new Error(`cannot read the event in ${path}: ${(error as Error).message}`, { cause: error });
  }
}
