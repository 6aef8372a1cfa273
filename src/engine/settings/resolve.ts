// Turns a section and its file options into settings.
import { CHARACTERS, isAscii, isBlank, PRINTABLE, type Unit } from '../../model/fields/columns.js';
import type { Dialect } from '../../model/fields/dialect.js';
import { DISPLAY_CELLS } from '../../model/fields/display.js';
import { sensitiveIn } from '../../model/fields/sensitive.js';
import type { SectionNode } from '../../model/sections/description.js';
import { grammarOf } from '../../model/sections/grammar.js';
import { bytesIn, type Encoding, encodingOf, punchesOf, zonesOf } from '../encodings/encoding.js';
import { UNDECODABLE } from '../encodings/utf-8.js';
import { bindingsFor, engineOf } from '../generate/control-engine.js';
import { generate, NOT_GENERATED } from '../generate/generated.js';
import type { Masking } from '../masking/shown.js';
import { checkCountsAreBound } from '../totals/stated-counts.js';
import { checkFixedText, checkNeedOfLines, checkWidths } from './checks.js';
import { endingOf, fault, framingOf, rawFor, whyNotText } from './framing-options.js';
import { FILE_DEFAULTS, type FileOptions } from './options.js';
import type { Settings } from './settings.js';
import { waivedControls } from './waivers.js';

const blockingOf = ({ blocking }: FileOptions, width: number): Settings['blocking'] => {
  if (blocking && !isAscii(blocking.filler)) fault('the blocking filler must be ASCII', 'blocking');
  return blocking && { factor: blocking.factor, line: ''.padEnd(width, blocking.filler) };
};

const linesOf = (text: FileOptions['heading']): readonly string[] | undefined =>
  typeof text === 'string' ? text.replace(/\r?\n$/, '').split(/\r\n|\r|\n/) : text;

const unitOf = (options: FileOptions, encoding: Encoding): Unit => {
  const { unit = encoding.multiByte ? 'byte' : 'char' } = options;
  if (unit !== 'byte') return unit === 'char' ? CHARACTERS : DISPLAY_CELLS;
  if (!encoding.table && !encoding.extendsAscii)
    fault('UTF-16 widths must be in characters; set unit to "char"', 'unit');
  return bytesIn(encoding);
};

/** Throws a `DefinitionError` where the options do not suit each other or the section. */
export const settingsOf = (section: SectionNode, options: FileOptions): Settings => {
  const grammar = grammarOf(section);
  const { ignore = [], warn = [], standard, maxLineLength, maxIssues, compile } = { ...FILE_DEFAULTS, ...options };
  const encoding = encodingOf(options.encoding ?? FILE_DEFAULTS.encoding);
  const notText = whyNotText(grammar, options);
  const raw = rawFor(options, encoding, notText);
  const fallback = options.fallbackEncoding && encodingOf(options.fallbackEncoding);
  if (fallback && (raw || encoding.multiByte || !encoding.extendsAscii || !fallback.extendsAscii))
    fault('fallbackEncoding is for text in UTF-8 or a code page, and both must extend ASCII', 'fallbackEncoding');
  const dialect: Dialect = {
    unit: raw ? bytesIn(encoding) : unitOf(options, encoding),
    encoding: encoding.name,
    lacks: encoding.lacks,
    punches: punchesOf(encoding),
    zones: zonesOf(encoding),
    highValue: String.fromCharCode(encoding.table?.[0xff] ?? UNDECODABLE + 0xff),
    raw,
    waived: new Set(ignore),
    warned: new Set(warn),
    standard,
    masks: !options.reveal && sensitiveIn(section) !== undefined,
    recompute: options.renumber || options.recompute,
    renumber: options.renumber,
    reveal: options.reveal,
    ascii: options.ascii,
    overflow: options.overflow,
  };
  const framing = raw ? (options.framing ?? 'fixed') : framingOf(options);
  const ending = endingOf(options);
  const separated = framing === 'lines' || framing === 'auto';
  const widths = grammar.leaves.map(({ width }) => width).sort((a, b) => a - b);
  const [narrowest = 0, widest = 0] = [widths[0], widths.at(-1)];
  const recordLength = options.recordLength ?? (narrowest === widest && framing !== 'variable' ? widest : undefined);
  const [heading, footing] = [linesOf(options.heading), linesOf(options.footing)];
  const bindings = bindingsFor(grammar);
  const waived = waivedControls(grammar, ignore);
  const settings: Settings = {
    grammar,
    options,
    bindings,
    engine: engineOf(grammar),
    waivedControls: waived,
    warnedControls: waivedControls(
      grammar,
      warn.filter((code) => code !== 'missing-record'),
      'warn',
    ),
    fallback,
    encoding,
    dialect,
    unit: dialect.unit,
    nulIsBlank: options.nul === 'blank',
    framing,
    notText,
    skipBytes: options.skipBytes ?? 0,
    terminator: separated ? ending : '',
    separator: (separated && !isBlank(ending) && ending.replace(/[\r\n]+$/, '')) || undefined,
    recordLength,
    statedLength: options.recordLength,
    trapLimit: (framing === 'fixed' || framing === 'variable') && recordLength === undefined ? narrowest : Infinity,
    skipLines: options.skipLines ?? heading?.length ?? 0,
    heading,
    skipLastLines: options.skipLastLines ?? footing?.length ?? 0,
    footing,
    blocking: blockingOf(options, widest),
    maxLineLength,
    maxIssues,
    writesAscii: !encoding.lacks?.test(PRINTABLE),
    hasLastLine: grammar.leaves.some(({ record }) => record.last),
    generated: compile ? generate(grammar, bindings, dialect, waived, engineOf(grammar)) : NOT_GENERATED,
  };
  checkCountsAreBound(grammar, bindings);
  checkWidths(settings);
  checkFixedText(settings);
  checkNeedOfLines(settings);
  const maskingOf = sensitiveIn(section)?.forFile as ((settings: Settings) => Masking) | undefined;
  settings.masking = options.reveal ? undefined : maskingOf?.(settings);
  return settings;
};

/** For a section that is used with no layout. One with a binary field cannot be lines, and may vary in width. */
export const optionsWithoutLayout = (section: SectionNode): FileOptions => ({
  maxLineLength: Number.MAX_SAFE_INTEGER,
  ...(whyNotText(grammarOf(section), {}) && { framing: 'rdw-exclusive', encoding: 'latin1' }),
});
