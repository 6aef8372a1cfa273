import { type AnyLayout, settingsOrRefuse } from '../../api/layout.js';
import { type Chunk, chunkOf } from '../../engine/framing/source.js';
import { settingsOf } from '../../engine/settings/resolve.js';
import type { Settings } from '../../engine/settings/settings.js';
import { aBoolean, aString, checkOptions } from '../../model/issues/options.js';
import { contentsOf, contentsWith } from './contents.js';
import { MAX_SIZE, NO_LINES } from './excerpt.js';
import { pageHtml } from './html.js';
import { type Chunks, type Survey, survey, surveyOfNoFile } from './survey.js';

/** Options of `inspect`. */
export interface InspectOptions {
  /** Heads the page; usually the file's name. */
  readonly title?: string;
  /** As the file option: shows `sensitive` fields whole. */
  readonly reveal?: boolean;
}

/** `room` lowers the limit on the bytes of the lines that are shown. */
export const pageOf = (
  settings: Settings,
  chunks: Chunks,
  title?: string,
  room = Infinity,
): Pick<Survey, 'counts' | 'complete'> & { html: string } => {
  const found = survey(settings, chunks);
  const html = pageHtml(contentsOf(settings, chunks, found, Math.min(room, MAX_SIZE)), title);
  return { html, counts: found.counts, complete: found.complete };
};

/**
 * One self-contained HTML page that shows a file under its layout: every field, its value, and each issue in place.
 * It gives a page whatever is wrong with the file. The page holds the file's data, so guard it as you would the file.
 */
export const inspect = (layout: AnyLayout, input: Chunk, options: InspectOptions = {}): string => {
  const own = settingsOrRefuse('inspect', layout);
  const { title, reveal } = checkOptions('inspect', options, { title: aString, reveal: aBoolean });
  const settings = reveal === undefined ? own : settingsOf(layout.description, { ...layout.options, reveal });
  const chunk = chunkOf(input);
  return chunk !== undefined
    ? pageOf(settings, [chunk], title).html
    : pageHtml(contentsWith(settings, surveyOfNoFile(input), NO_LINES), title);
};
