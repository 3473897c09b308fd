import { setTimeout as sleep } from 'node:timers/promises';
import { orElse } from '../../src/workspace/problems.ts';
import { type Connection, routeTo } from './proxy.ts';
import { CannotWrite, type Variables } from './service.ts';

const ATTEMPTS = 5;
const MAX_REDIRECTS = 3;
const TIMEOUT_SECONDS = 60;
const LONGEST_WAIT_SECONDS = 300;

class HttpError extends Error {
  override readonly name = 'HttpError';

  constructor(
    message: string,
    /** `undefined` when no reply came. */
    readonly status?: number,
    /** Set when a rate limit was met: how long to wait. */
    readonly limitSeconds?: number,
  ) {
    super(message);
  }
}

export type Wait = (seconds: number, reason: string) => Promise<unknown>;

export const waitQuietly: Wait = (seconds) => sleep(seconds * 1000);

interface Reply {
  readonly data: unknown;
  readonly headers: Headers;
}

/** JSON over HTTP for one service. No request, and so no token, goes to any other origin. */
export class Http {
  private readonly origin: string;
  private readonly route: Connection;

  constructor(
    private readonly base: string,
    private readonly headers: Readonly<Record<string, string>>,
    private readonly wait: Wait,
    env: Variables,
  ) {
    const url = URL.canParse(base) ? new URL(base) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
      throw new Error('the API URL must begin with https:// or http://, and hold no credentials');
    }
    this.origin = url.origin;
    this.route = routeTo(url, env);
  }

  async get<T>(path: string): Promise<T> {
    return (await this.retrying(() => this.send('GET', path))).data as T;
  }

  /** Every page of a list. */
  async list<T>(path: string, pageSize: number): Promise<T[]> {
    const items: T[] = [];
    for (let page = 1; ; page++) {
      const query = `${path}?per_page=${pageSize}&page=${page}`;
      const { data, headers } = await this.retrying(() => this.send('GET', query));
      if (!Array.isArray(data)) throw new HttpError(`GET ${this.base}${path} did not give a list`);
      items.push(...(data as T[]));
      const hasMore = /rel="next"/.test(headers.get('link') ?? '') || headers.get('x-next-page');
      if (!hasMore || data.length === 0) return items;
    }
  }

  /** A write can fail after it took effect, so `arrived` is asked before it is sent again. */
  async post(path: string, body: object, arrived: () => Promise<boolean>): Promise<void> {
    try {
      await this.retrying(async (failure) => {
        const isInDoubt = failure && failure.limitSeconds === undefined;
        if (!isInDoubt || !(await arrived())) await this.send('POST', path, JSON.stringify(body));
      });
    } catch (error) {
      throw hasStatus(error, 401, 403, 404) ? new CannotWrite(error.message) : error;
    }
  }

  private async retrying<T>(attempt: (failure?: HttpError) => Promise<T>): Promise<T> {
    let failure: HttpError | undefined;
    for (let count = 1; ; count++) {
      try {
        return await attempt(failure);
      } catch (error) {
        if (!(error instanceof HttpError) || count === ATTEMPTS) throw error;
        const isPassing = error.status === undefined || error.status >= 500;
        const seconds = error.limitSeconds ?? (isPassing ? 2 ** (count - 1) : Infinity);
        if (seconds > LONGEST_WAIT_SECONDS) throw error;
        await this.wait(seconds, error.message);
        failure = error;
      }
    }
  }

  private async send(method: string, path: string, body?: string): Promise<Reply> {
    const request = `${method} ${this.base}${path}`;
    const { response, text } = await this.exchange(method, this.base + path, body).catch((error: Error) => {
      const cause = error.cause instanceof Error ? error.cause.message : '';
      throw new HttpError(`${request} failed: ${cause || error.message}${this.route.note}`);
    });
    const data: unknown = orElse(() => JSON.parse(text), undefined);
    const { ok, status, headers } = response;
    if (ok && (data !== undefined || method === 'POST')) return { data, headers };
    if (ok) throw new HttpError(`${request} did not give JSON. Check the API URL`, status);

    const seconds = limitSeconds(response, text);
    const limit = seconds === undefined ? '' : ` (rate limit, ${seconds} s left)`;
    const detail = explanation(data) || response.statusText;
    throw new HttpError(`${request} gave ${status}: ${detail}${limit}`, status, seconds);
  }

  /** Follows redirects itself (a repository was renamed), since `fetch` would pass headers on to any host. */
  private async exchange(
    method: string,
    url: string,
    body: string | undefined,
    redirects = 0,
  ): Promise<{ response: Response; text: string }> {
    const response = await this.route.fetch(url, {
      method,
      body,
      headers: {
        'user-agent': 'seqfuse',
        ...(body && { 'content-type': 'application/json' }),
        ...this.headers,
      },
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000),
    });
    const text = await response.text();
    const location = response.status >= 300 && response.status < 400 && response.headers.get('location');
    const next = location ? new URL(location, url) : undefined;
    return next?.origin === this.origin && redirects < MAX_REDIRECTS
      ? this.exchange(method, next.href, body, redirects + 1)
      : { response, text };
  }
}

/** A rate limit comes under several statuses, and means none of what they otherwise do. */
export function hasStatus(error: unknown, ...statuses: number[]): error is HttpError {
  return error instanceof HttpError && statuses.includes(error.status!) && error.limitSeconds === undefined;
}

/** A token from the environment. It is checked here because `fetch` quotes a bad header in its error. */
export function tokenFrom(name: string, value: string | undefined): string | undefined {
  const token = value?.trim();
  if (token && !/^[!-~]+$/.test(token)) throw new Error(`${name} holds characters that no token has`);
  return token || undefined;
}

/** GitHub tells a token that must wait with a 403 or a 422 too, as it does one that may not, and a bad comment. */
function limitSeconds({ status, headers }: Response, text: string): number | undefined {
  const isThrottled =
    status === 429 || (status === 422 && /"code":\s*"abuse"|submitted too quickly/.test(text));
  if (!isThrottled && status !== 403 && status !== 503) return undefined;
  const until = (time: number): number | undefined =>
    Number.isNaN(time) ? undefined : Math.max(1, Math.ceil((time - Date.now()) / 1000));
  const after = headers.get('retry-after');
  if (after) return /^\d+$/.test(after) ? Number(after) : (until(Date.parse(after)) ?? 60);
  if (status === 503) return undefined;
  if (headers.get('x-ratelimit-remaining') === '0') {
    return until(Number(headers.get('x-ratelimit-reset') ?? NaN) * 1000) ?? 60;
  }
  return isThrottled || /rate limit/i.test(text) ? 60 : undefined;
}

function explanation(data: unknown): string {
  const { message, error, errors } = Object(data) as Record<string, unknown>;
  return [message, error, errors]
    .filter(Boolean)
    .map((part) => (typeof part === 'string' ? part : JSON.stringify(part)))
    .join(' ');
}
