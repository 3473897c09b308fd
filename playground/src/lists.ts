// The lists under the code. Messages quote the user's code, so they are only ever added as text.
import type { Position } from '../../src/syntax/parse.ts';
import type { FusionStatus } from '../../transforms/ir/explain.ts';
import type { Output } from './messages.ts';

interface Entry {
  readonly at: Position;
  readonly tone: 'good' | 'notice' | 'bad';
  readonly title: string;
  readonly tag?: string;
  readonly text?: string;
}

export function findingEntry(finding: Output['findings'][number]): Entry {
  const { rule, isBug, message, fix, refusal } = finding;
  return {
    at: finding,
    tone: isBug ? 'bad' : 'notice',
    title: rule,
    tag: fix ? { safe: 'safe fix', bugfix: 'bug fix', suggestion: 'suggestion' }[fix.kind] : 'no fix',
    text: refusal && !message.includes(refusal) ? `${message} Not fixed: ${refusal}` : message,
  };
}

export function chainEntry(chain: FusionStatus): Entry {
  const { fused, form, reason } = chain;
  const title = !fused ? 'not fused' : form === 'piece' ? 'fused as a piece' : 'fused as one loop';
  return { at: chain, tone: fused ? 'good' : 'notice', title, text: reason };
}

export function showList(list: Element, entries: readonly Entry[], reveal: (at: Position) => void): void {
  list.replaceChildren(
    ...entries.map(({ at, tone, title, tag, text }) => {
      const place = element('button', 'place', `line ${at.line}`);
      place.addEventListener('click', () => reveal(at));
      const heading = element('div', 'heading', element('strong', '', title), place);
      if (tag) heading.append(element('span', 'tag', tag));
      return element('li', tone, heading, ...(text ? [element('p', '', ...withCodeSpans(text))] : []));
    }),
  );
}

function withCodeSpans(text: string): (Node | string)[] {
  return text.split(/`([^`]*)`/).map((part, index) => (index % 2 === 1 ? element('code', '', part) : part));
}

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}
