import type { Settings, Stage } from './framing.js';

export const CTRL_Z = '\x1a';

/** The line end of EBCDIC text files. */
export const NEXT_LINE = '\x85';

/** Drops the Ctrl-Z that DOS puts at the end of a file, with any line ends after it. */
const withoutEndMark = (next: Stage): Stage => {
  let held = '';
  return {
    push: (text) => {
      let tail = text.length;
      while (tail > 0 && '\x1a\r\n'.includes(text.charAt(tail - 1))) tail--;
      if (tail === 0 && held !== '') return void (held += text);
      const mark = text.indexOf(CTRL_Z, tail);
      const ready = mark < 0 ? held + text : held + text.slice(0, mark);
      held = mark < 0 ? '' : text.slice(mark);
      if (ready !== '') next.push(ready);
    },
    end: () => next.end(),
  };
};

/** Turns another separator into LF. A line end right after the separator belongs to it. */
const withSeparator = (separator: string, next: Stage): Stage => {
  let held = '';
  const translate = (text: string, last: boolean): void => {
    let [ready, start] = ['', 0];
    let keep = last ? text.length : text.length - separator.length + 1;
    for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, start)) {
      const end = at + separator.length;
      const following = text.slice(end, end + 2);
      if (!last && (following === '' || following === '\r')) {
        keep = at;
        break;
      }
      ready += `${text.slice(start, at)}\n`;
      start = end + (/^\r?\n|^\r/.exec(following)?.[0].length ?? 0);
    }
    keep = Math.max(start, keep);
    // The halves of a surrogate pair stay together.
    if (!last && keep > start && (text.charCodeAt(keep - 1) & 0xfc00) === 0xd800) keep--;
    ready += text.slice(start, keep);
    held = text.slice(keep);
    if (ready !== '') next.push(ready);
  };
  return {
    push: (text) => translate(held + text, false),
    end: () => {
      translate(held, true);
      next.end();
    },
  };
};

/** Leaves LF, CRLF and CR as the only marks that the framer must know. */
export const filtered = (framer: Stage, { separator, encoding, framing }: Settings): Stage => {
  const custom = separator === undefined || separator === NEXT_LINE ? framer : withSeparator(separator, framer);
  const nextLine = separator === NEXT_LINE || (encoding.ebcdic && framing !== 'fixed');
  return withoutEndMark(nextLine ? withSeparator(NEXT_LINE, custom) : custom);
};
