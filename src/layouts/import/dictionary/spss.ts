// Cuts SPSS syntax into commands, and groups them into tables. Each DATA LIST, GET DATA or FILE TYPE starts one.
import P from 'parsimmon';
import { parse } from '../../../model/syntax/parse.js';
import { reject } from '../document.js';
import { type Among, type Condition, constant, not } from './condition.js';
import { contentsOf } from './contents.js';
import { UNTOLD_KINDS } from './placement.js';
import { isSameInAnyCase, type RecordKind, type Statement, statementOf } from './program.js';
import { blanked, blankUnlessQuoted, type Excerpt, notUnderstood, type Source, word } from './source.js';
import { dataList, fileType } from './spss-data-list.js';
import { comma, command, handleEffects } from './spss-statements.js';
import type { Choices, Contents, Table } from './variable.js';

/**
 * The start of DATA LIST or GET DATA. It includes the next word, so that prose about the command is not taken for it.
 */
const READS =
  /^[ \t]*(?:data\s+list(?=\s*\/|\s+(?:fixed|free|list|(?:no)?table)\b|\s+(?:file|records|skip|encoding)\s*[=\d('"]|\s*\n\s*\w+[ \t]+\d+[-\s])|get\s+data(?=\s*\/))/i;

/** These start a command even if the one before lacks its full stop, as it may in batch syntax. */
const STARTS =
  /^[ \t]*(?:(?:var\w*|val\w*)\s+lab|missing\s+val|begin\s+data|execute\s*\.?$|select\s+if|do\s+if|(?:end\s+)?file\s+(?:handle|type)|record\s+type\s+['"\d]|save\s+outfile|compute\s+\S+\s*=)|^(?:recode|if|set|formats?)\s+[a-z(]/i;

/** Real programs have empty lines inside these. Elsewhere one ends the command. */
const LISTS = /^(?:data\s+list|get\s+data|(?:add\s+)?(?:var|val)\w*\s+lab|missing\s+val|formats?\b)/i;

const commandsOf = (text: string): readonly Excerpt[] => {
  const commands: Excerpt[] = [];
  let start: number | undefined;
  const end = (at: number): void => {
    const own = start === undefined ? '' : text.slice(start, at).trimEnd().replace(/\.$/, '');
    if (own) commands.push({ text: own, offset: start! });
    start = undefined;
  };
  for (const { 0: line, index } of text.matchAll(/^.*$/gm)) {
    const indent = line.search(/\S/);
    const breaks =
      indent < 0
        ? start !== undefined && !LISTS.test(text.slice(start, start + 40))
        : STARTS.test(line) || READS.test(text.slice(index, index + indent + 400));
    if (breaks) end(index);
    if (indent >= 0) start ??= index + indent;
    if (line.trimEnd().endsWith('.')) end(index + line.length);
  }
  end(text.length);
  return commands;
};

/** A comment command runs to a full stop or an empty line. */
const withoutCommentCommands = (text: string): string => {
  let inComment = false;
  return text
    .split('\n')
    .map((line) => {
      const isComment = inComment || /^\s*(\*|comment\b)/i.test(line);
      inComment = isComment && !/(^|\.)$/.test(line.trim());
      return isComment ? blanked(line) : line;
    })
    .join('\n');
};

const HANDLE = /^file\s+handle\s+([^\s/]+)/i;

const FILE_TYPE = /^file\s+type\s+(mixed|nested|grouped)\b/i;
const RECORD_TYPE = /^record\s+type\b/i;
const END_FILE_TYPE = /^end\s+file\s+type\b/i;

const recordType = word(RECORD_TYPE).then(
  P.seq(
    word(/other\b/i)
      .result([])
      .or(constant.skip(comma).atLeast(1)),
    P.all,
  ),
);

/** The statements from FILE TYPE on. Each RECORD TYPE starts those of one kind of record. */
const ofSeveralKinds = (
  source: Source,
  [head, ...rest]: readonly Excerpt[],
): readonly [readonly Statement[], readonly RecordKind[]] => {
  const [effects, code, isText] = fileType(source, head!);
  const statements: Statement[] = [{ origin: source.originAt(head!.offset), text: head!.text, effects }];
  const [kinds, listed]: [RecordKind[], Among['values'][number][]] = [[], []];
  let current: readonly RecordKind[] | undefined;
  let skipsSome = false;
  for (const one of rest) {
    const [{ text }, origin] = [one, source.originAt(one.offset)];
    if (END_FILE_TYPE.test(text)) current = undefined;
    else if (READS.test(text)) statements.push({ origin, text, effects: dataList(source, one), kinds: current });
    else if (/^repeating\s+data\b/i.test(text)) reject(origin, UNTOLD_KINDS);
    else if (!RECORD_TYPE.test(text)) statements.push({ ...statementOf(source, command, one), kinds: current });
    else {
      const parsed = parse(recordType, text);
      const [given, options] = parsed.ok ? parsed.value : notUnderstood(origin, text, 'the codes of a kind of record');
      const values = given.map((value) => (isText ? String(value) : Number(value)));
      const isRest = values.length === 0;
      const test: Condition = { is: 'among', name: code, values: isRest ? [...listed] : values };
      const isSkipped = /^skip\s*$/i.test(options);
      listed.push(...values);
      skipsSome ||= isSkipped;
      current = isSkipped
        ? []
        : [isRest ? { origin, test: not(test), name: 'other', isRest: !skipsSome } : { origin, test }];
      kinds.push(...current);
      if (current.length > 0 && options)
        statements.push({ origin, text, effects: [{ is: 'unapplied', part: options }] });
    }
  }
  if (kinds.length === 0) reject(statements[0]!.origin, 'FILE TYPE has no RECORD TYPE to read');
  return [statements, kinds];
};

/** A table has the commands from the one that reads it up to the next that reads. */
const tableOf = (source: Source, before: () => readonly Excerpt[], own: readonly Excerpt[]): Table => {
  const [reads, ...after] = own as [Excerpt, ...Excerpt[]];
  const origin = source.originAt(reads.offset);
  const handle =
    /\bfile\s*=\s*["']?([^\s"']+)/i.exec(reads.text)?.[1] ?? /\bfile\s+(?!type\b)(\w+)/i.exec(reads.text)?.[1];
  const meaningOf = (one: Excerpt): Statement => statementOf(source, command, one);
  const contents = (choices: Choices): Contents => {
    const earlier = before();
    const [statements, kinds] = FILE_TYPE.test(reads.text)
      ? ofSeveralKinds(source, own)
      : [[{ origin, text: reads.text, effects: dataList(source, reads) }, ...after.map(meaningOf)], []];
    if (/^input/i.test(earlier.findLast(({ text }) => /^(end\s+)?input\s+program\b/i.test(text))?.text ?? ''))
      reject(origin, UNTOLD_KINDS);
    const firstRead = earlier.findIndex(({ text }) => READS.test(text) || FILE_TYPE.test(text));
    // Of the commands of an earlier table, only settings and file handles still apply.
    const lasting = earlier.filter(
      ({ text }, index) => firstRead < 0 || index < firstRead || /^set\b/i.test(text) || HANDLE.test(text),
    );
    const isOwnHandle = ({ text }: Excerpt): boolean => isSameInAnyCase(HANDLE.exec(text)?.[1] ?? '', handle ?? '/');
    const settings = lasting.map((one) =>
      isOwnHandle(one) ? { ...meaningOf(one), effects: handleEffects(one.text) } : meaningOf(one),
    );
    return contentsOf([...settings, ...statements], choices, kinds);
  };
  return { names: handle ? [handle] : [], origin, contents };
};

/** Where each table starts. All the DATA LISTs under a FILE TYPE belong to it. */
const startsOf = (commands: readonly Excerpt[]): readonly number[] => {
  let inFileType = false;
  return commands.flatMap(({ text }, index) => {
    const starts = FILE_TYPE.test(text) || (READS.test(text) && !inFileType);
    inFileType = FILE_TYPE.test(text) || (inFileType && !END_FILE_TYPE.test(text));
    return starts ? index : [];
  });
};

export const spssTables = (source: Source): readonly Table[] => {
  const text = source.text
    .replace(/"[^"\n]*"|'[^'\n]*'|\/\*.*?(?:\*\/|$)/gm, blankUnlessQuoted)
    .replace(/^[ \t]*begin\s+data\b[^]*?(?:^[ \t]*end\s+data\b|(?![^]))/gim, (data) => `.${blanked(data.slice(1))}`);
  const tablesIn = (syntax: string): readonly Table[] => {
    const commands = commandsOf(syntax);
    const starts = startsOf(commands);
    return starts.map((start, index) =>
      tableOf(source, () => commands.slice(0, start), commands.slice(start, starts[index + 1])),
    );
  };
  const tables = tablesIn(withoutCommentCommands(text));
  // In batch syntax a comment needs no full stop, and ends with the next command.
  return tables.length > 0 ? tables : tablesIn(text.replace(/^\*.*/gm, blanked));
};
