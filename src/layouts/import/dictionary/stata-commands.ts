// Cuts the text of a Stata file into commands, and writes out the loops that read variables.
import type { Effect } from './program.js';
import { type Excerpt, type Source, withoutUnclosedComments } from './source.js';
import { type Expand, turnsOf } from './stata-macros.js';

/** A line end inside a block comment or after `///` does not end its command. */
const withoutComments = (text: string): string =>
  withoutUnclosedComments(text).replace(/"[^"\n]*"|\/\*[^]*?\*\/|(?<!\S)\/\/(?:\/.*\n?|.*)|^[ \t]*\*.*/gm, (found) =>
    found.startsWith('"') ? found : ' '.repeat(found.length),
  );

/** The start of a dictionary, or of an infix command that lists its variables. */
const OPENING =
  /(?:(infix|infile)\s+)?dictionary\b[^{\n]*\s*\{|(?:(?:qui\w*|cap\w*|noi\w*):?[ \t]+){0,3}infix\s(?!\s*using\b)/y;

const USING = /using\s+(?:`?"([^"\n]*)"'?|([^\s"{,;]+))/;

/** A command that reads a file: a dictionary, or `infix`. */
export interface Reader {
  readonly offset: number;
  readonly body: Excerpt;
  readonly isInfix: boolean;
  readonly file: string | undefined;
  /** What follows the file in an infix command. A dictionary has none. */
  readonly tail?: Excerpt;
  /** The file that holds `body`, if it is another. */
  readonly source?: Source;
  /** Says that the dictionary is not the one that the command names. */
  readonly substitute?: Effect | undefined;
}

export type Command = Excerpt | Reader;

const matchAt = (pattern: RegExp, text: string, at: number): RegExpExecArray | null => {
  pattern.lastIndex = at;
  return pattern.exec(text);
};

export const fileIn = (text: string): string | undefined => USING.exec(text)?.slice(1).find(Boolean);

/** The command at an offset, and the offset after it. `rest` matches up to the end of a command. */
const commandAt = (text: string, offset: number, rest: RegExp): readonly [Command, number] => {
  const upTo = (pattern: RegExp, at: number): Excerpt => ({ text: matchAt(pattern, text, at)![0], offset: at });
  const endOf = (excerpt: Excerpt): number => excerpt.offset + excerpt.text.length;
  const [opening, kind] = matchAt(OPENING, text, offset) ?? [];
  if (!opening) {
    const own = upTo(rest, offset);
    return [own, endOf(own) + 1];
  }
  if (opening.endsWith('{')) {
    const body = upTo(/(?:[^"}]+|".*"|")*/y, offset + opening.length);
    return [{ offset, body, isInfix: kind === 'infix', file: fileIn(opening) }, endOf(body) + 1];
  }
  const body = upTo(/[^;]*?(?=\busing\b|;|$)/y, offset + opening.length);
  const using = matchAt(new RegExp(`${USING.source}[ \\t]*`, 'y'), text, endOf(body))?.[0] ?? '';
  const tail = upTo(rest, endOf(body) + using.length);
  return [
    { offset, body, isInfix: true, file: fileIn(using), tail: { ...tail, text: tail.text.trim().replace(/;$/, '') } },
    endOf(tail) + 1,
  ];
};

const TO_LINE_END = /.*/y;
const TO_SEMICOLON = /(?:[^";]+|"[^"\n]*"|")*/y;

export const commandsOf = (written: string): readonly Command[] => {
  const text = withoutComments(written);
  const commands: Command[] = [];
  let [at, rest] = [0, TO_LINE_END];
  while ((at += matchAt(/[\s;]*/y, text, Math.min(at, text.length))![0].length) < text.length) {
    const delimit = matchAt(/#\s*d\w*[ \t]*(;?).*/y, text, at);
    if (delimit) [at, rest] = [at + delimit[0].length, delimit[1] ? TO_SEMICOLON : TO_LINE_END];
    else {
      const [one, next] = commandAt(text, at, rest);
      commands.push(one);
      at = next;
    }
  }
  return commands;
};

export const isReader = (one: Command): one is Reader => 'body' in one;

/** In characters, over all the loops of a file. */
const MOST_UNROLLED = 2 ** 22;

/** Writes out each turn of a loop whose infix command reads other variables in each. */
export const unrolled = (commands: readonly Command[]): readonly Command[] => {
  const textOf = (one: Command): string => (isReader(one) ? '' : one.text);
  const pieces: (readonly Command[])[] = [];
  let [start, depth, room] = [0, 0, MOST_UNROLLED];
  for (const [index, one] of commands.entries()) {
    depth += Number(textOf(one).trimEnd().endsWith('{')) - Number(textOf(one).startsWith('}'));
    if (depth > 0) continue;
    const block = commands.slice(start, index + 1);
    const [body, turns = []] = [block.slice(1, -1), turnsOf(textOf(block[0]!))];
    const varies = body.some((own) => isReader(own) && turns[0] && turns[0](own.body.text) !== own.body.text);
    const inTurn = (expand: Expand): readonly Command[] => {
      const put = (excerpt: Excerpt): Excerpt => ({ ...excerpt, text: expand(excerpt.text) });
      return body.map((own) =>
        isReader(own)
          ? {
              ...own,
              body: put(own.body),
              file: own.file && expand(own.file),
              ...(own.tail && { tail: put(own.tail) }),
            }
          : put(own),
      );
    };
    const fits = varies && (room -= turns.length * (one.offset - block[0]!.offset)) > 0;
    pieces.push(fits ? turns.flatMap(inTurn) : block);
    [start, depth] = [index + 1, 0];
  }
  return [...pieces.flat(), ...commands.slice(start)];
};
