import { Analyser } from './analyser.ts';
import { Editor, Viewer } from './editor.ts';
import { EXAMPLES } from './examples.ts';
import { fromFragment, toFragment } from './link.ts';
import { chainEntry, findingEntry, showList } from './lists.ts';
import { type Input, type Output, type Reply, SWITCHES } from './messages.ts';

const PAUSE_IN_TYPING_MS = 250;
const NOTHING: Output = { findings: [], migrated: '', fixCount: 0, fused: '', chains: [] };

const byId = <Found extends HTMLElement>(id: string): Found => document.getElementById(id) as Found;
const examples = byId<HTMLSelectElement>('example');
const language = byId<HTMLSelectElement>('language');
const switchOf = (name: (typeof SWITCHES)[number]): HTMLInputElement => byId(name);

let typingTimer: number | undefined;
const editor = new Editor(byId('source'), () => {
  examples.value = '';
  setBusy(true);
  clearTimeout(typingTimer);
  typingTimer = window.setTimeout(update, PAUSE_IN_TYPING_MS);
});
const migratedView = new Viewer(byId('migrated'), 'The migration, as a diff');
const fusedView = new Viewer(byId('fused'), 'The fused code');
const analyser = new Analyser(showReply, () => {
  showText('notice', 'The worker that runs seqfuse did not start. Reload the page, or try a newer browser.');
});

function currentInput(): Input {
  return {
    code: editor.code,
    language: language.value as Input['language'],
    loopToSeq: switchOf('loopToSeq').checked,
    suggestions: switchOf('suggestions').checked,
    native: switchOf('native').checked,
  };
}

function load(input: Input): void {
  examples.value = [...EXAMPLES].find(([, { code }]) => code === input.code)?.[0] ?? '';
  language.value = input.language;
  for (const name of SWITCHES) switchOf(name).checked = input[name];
  editor.load(input);
}

function analyse(): void {
  setBusy(true);
  analyser.request(currentInput());
}

/** After any change by the user. */
function update(): void {
  showText('notice', '');
  showText('share', 'Copy link');
  analyse();
  void saveInAddress();
}

async function saveInAddress(): Promise<void> {
  history.replaceState(null, '', await toFragment(currentInput()));
}

function showReply(input: Input, reply: Reply): void {
  // The user has typed since, and another request is on its way.
  if (input.code !== editor.code) return;
  const hasFailed = 'error' in reply;
  const { findings, migrated, fixCount, fused, chains } = hasFailed ? NOTHING : reply.output;
  showText('error', hasFailed ? reply.error : '');

  editor.underline(findings);
  showList(byId('findings'), findings.map(findingEntry), (at) => editor.reveal(at));
  migratedView.show(migrated, input.language, hasFailed ? undefined : input.code);
  fusedView.show(fused, input.language);
  showList(byId('chains'), chains.map(chainEntry), (at) => migratedView.reveal(at));

  const fusedCount = chains.filter((chain) => chain.fused).length;
  const totals = {
    'finding-count': count(findings.length, 'finding', 'findings'),
    'fix-count': count(fixCount, 'fix', 'fixes'),
    'chain-count': chains.length === 0 ? 'no chains' : `${fusedCount} of ${chains.length} fused`,
  };
  for (const [id, total] of Object.entries(totals)) showText(id, hasFailed ? '' : total);
  setBusy(false);
}

function count(number: number, one: string, several: string): string {
  return `${number || 'no'} ${number === 1 ? one : several}`;
}

function showText(id: string, text: string): void {
  byId(id).textContent = text;
}

function setBusy(isBusy: boolean): void {
  byId('steps').setAttribute('aria-busy', String(isBusy));
}

async function openAddress(): Promise<void> {
  const linked = location.hash ? await fromFragment(location.hash) : undefined;
  showText('notice', location.hash && !linked ? 'This link is damaged, so here is an example instead.' : '');
  load(linked ?? [...EXAMPLES.values()][0]!);
  analyse();
}

async function copyLink(): Promise<void> {
  await saveInAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    showText('share', 'Copied');
  } catch {
    showText('notice', 'The browser did not allow the copy. The link is in the address bar.');
  }
}

examples.append(...[...EXAMPLES.keys()].map((title) => new Option(title)));
examples.addEventListener('change', () => {
  load(EXAMPLES.get(examples.value)!);
  update();
});
language.addEventListener('change', () => {
  editor.setLanguage(currentInput().language);
  update();
});
for (const name of SWITCHES) switchOf(name).addEventListener('change', update);
byId('share').addEventListener('click', copyLink);
addEventListener('hashchange', openAddress);
void openAddress();
