import { posix } from 'node:path';
import { type CheckReport, isFault } from '../../codemods/engine/finding.ts';
import { type ReadText, textsFrom } from '../text.ts';
import { annotations } from './github.ts';
import { codeQuality } from './gitlab.ts';
import { rdjson } from './rdjson.ts';
import type { FaultReport } from './report.ts';
import { sarif } from './sarif.ts';

/**
 * Gives all that is to be printed, with its final line ending. `folder` is the working directory's
 * `folderInRepository`: GitHub and GitLab want paths from the root of the repository.
 */
export type Format = (report: CheckReport, readText: ReadText, folder?: string) => string;

function format(write: (report: FaultReport) => string): Format {
  return ({ findings, errors }, readText, folder = '') =>
    write({
      findings: findings.filter(isFault),
      errors,
      texts: textsFrom(readText),
      fromRoot: (file) => posix.join(folder, file),
    });
}

export const formats = {
  sarif: format(sarif),
  rdjson: format(rdjson),
  github: format(annotations),
  gitlab: format(codeQuality),
} as const;
