import { once } from '../../src/syntax/once.ts';
import type { Variables } from './service.ts';

export interface Connection {
  fetch(url: string, init: RequestInit): Promise<Response>;
  /** For the end of the message about a request that got no reply. It holds no credentials. */
  readonly note: string;
}

/** Node's own `fetch` does not heed the proxy variables by default. */
export function routeTo({ protocol }: URL, env: Variables): Connection {
  const name = protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const setting = (variable: string): string => env[variable.toLowerCase()] || env[variable] || '';
  const given = setting(name);
  if (!given) return { fetch, note: '' };
  const proxy = given.includes('://') ? given : `http://${given}`;
  if (!URL.canParse(proxy) || !/^https?:/i.test(proxy)) {
    throw new Error(`${name} must be the URL of an HTTP proxy, such as http://proxy.example:3128`);
  }

  const connect = once(async () => {
    const undici = await import('undici');
    const agent = { httpProxy: proxy, httpsProxy: proxy, noProxy: setting('NO_PROXY') };
    return { undici, dispatcher: new undici.EnvHttpProxyAgent(agent) };
  });
  return {
    async fetch(url, init) {
      const { undici, dispatcher } = await connect();
      // Node's types come from another version of undici.
      return (undici.fetch as (url: string, init: object) => Promise<Response>)(url, { ...init, dispatcher });
    },
    note: ` (${name} is ${new URL(proxy).host}; NO_PROXY lists the hosts to reach directly)`,
  };
}
