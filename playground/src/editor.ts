import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { bracketMatching, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { unifiedMergeView } from '@codemirror/merge';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { Position } from '../../src/syntax/parse.ts';
import type { Input, Output } from './messages.ts';

type Language = Input['language'];

function syntaxOf(language: Language): Extension {
  return javascript({ typescript: language.startsWith('ts'), jsx: language !== 'ts' });
}

function basics(label: string): Extension {
  return [
    lineNumbers(),
    syntaxHighlighting(classHighlighter),
    EditorView.contentAttributes.of({ 'aria-label': label }),
  ];
}

abstract class CodeView {
  protected readonly view: EditorView;

  constructor(parent: Element) {
    this.view = new EditorView({ parent });
  }

  /** Moves the cursor to a place, and scrolls to it. */
  reveal(position: Position): void {
    this.view.dispatch({ selection: { anchor: this.offsetOf(position) }, scrollIntoView: true });
    this.view.focus();
  }

  /** The text may have changed since the place was found. */
  protected offsetOf({ line, column }: Position): number {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    return Math.min(from + column - 1, to);
  }
}

export class Editor extends CodeView {
  private readonly syntax = new Compartment();

  constructor(
    parent: Element,
    private readonly onEdit: () => void,
  ) {
    super(parent);
  }

  get code(): string {
    return this.view.state.doc.toString();
  }

  load({ code, language }: Input): void {
    const extensions = [
      basics('Your code'),
      this.syntax.of(syntaxOf(language)),
      placeholder('Paste code here.'),
      history(),
      indentOnInput(),
      bracketMatching(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.onEdit()),
    ];
    this.view.setState(EditorState.create({ doc: code, extensions }));
  }

  setLanguage(language: Language): void {
    this.view.dispatch({ effects: this.syntax.reconfigure(syntaxOf(language)) });
  }

  underline(findings: Output['findings']): void {
    const diagnostics = findings.map((finding) => ({
      from: this.offsetOf(finding),
      to: this.offsetOf({ line: finding.endLine, column: finding.endColumn }),
      severity: finding.isBug ? ('error' as const) : ('warning' as const),
      source: finding.rule,
      message: finding.message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}

/** Read-only code, shown as a diff if there is an `original`. */
export class Viewer extends CodeView {
  constructor(
    parent: Element,
    private readonly label: string,
  ) {
    super(parent);
  }

  show(code: string, language: Language, original?: string): void {
    const diff =
      original === undefined
        ? []
        : unifiedMergeView({ original, mergeControls: false, highlightChanges: false });
    const extensions = [basics(this.label), syntaxOf(language), EditorState.readOnly.of(true), diff];
    this.view.setState(EditorState.create({ doc: code, extensions }));
  }
}
