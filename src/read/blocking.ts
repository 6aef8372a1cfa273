import { stripEnd } from '../field/columns.js';
import type { Issue } from '../issue/issue.js';
import { plural } from '../issue/show.js';
import type { Line } from '../section/line.js';
import type { Settings } from './settings.js';

type Blocking = NonNullable<Settings['blocking']>;

export const fillersAfter = (records: number, { factor }: Blocking): number => (factor - (records % factor)) % factor;

/** With no separators, the last filler is often cut short. */
export const isFiller = (line: Line, cut: boolean, blocking: Blocking): boolean => {
  if (line.source.charCodeAt(line.start) !== blocking.line.charCodeAt(0)) return false;
  return stripEnd(line.text) === stripEnd(blocking.line) || (cut && blocking.line.startsWith(line.text));
};

const warning = (message: string, line: number): Issue => ({
  code: 'blocking',
  severity: 'warning',
  message,
  path: '',
  line,
});

export const fillerTooEarly = (line: number): Issue =>
  warning('this filler line stands before a record and was left out; filler belongs at the end of the file', line);

export const wrongFillerCount = (
  records: number,
  fillers: number,
  line: number,
  blocking: Blocking,
): Issue | undefined => {
  const due = fillersAfter(records, blocking);
  const need = `${plural(records, 'record')} in blocks of ${blocking.factor} call for ${plural(due, 'filler line')}`;
  return fillers === due ? undefined : warning(`${need}, but the file has ${fillers}`, line);
};
