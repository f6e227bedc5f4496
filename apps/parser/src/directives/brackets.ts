import { joinLines, type Replacement, replaceIn } from '../body/edit-line.js';
import { BLANK, type Line } from '../body/line.js';
import { type Directive, STATUS, unquoted } from './directive.js';
import { looksLikeTime } from './parse-time.js';

const BRACKET = /\[\s{0,5}((?:\/(?=poll|publicize))?[a-z]{3,12})(?:(?:\s{0,5}[:=]|\s)([^[\]]{0,1000}))?\](?!\()/gi;
/** Only a title may hold brackets of its own, since those of prose may hold a directive. */
const TITLE = /\[\s{0,5}(title)(?:\s{0,5}[:=]|\s)((?:[^[\]]|\[[^[\]]{0,200}\]){1,1000})\](?!\()/gi;
/** Jetpack's message for social networks, which is no part of the post. */
const TWEET = /\[\s{0,5}publicize\s{0,5}\][^[\]]{0,1000}\[\s{0,5}\/\s{0,5}publicize\s{0,5}\]/gi;
const UNCLOSED =
  /\[\s{0,5}(?:title|tags?|categor(?:y|ies)|slug|status|delay|comments|publicize|password)\b[^[\]]{0,1000}$|# ?img ?\d{1,3} +caption[^#]{0,500}$/i;
const NAMES = new Map<string, Directive['name']>(
  Object.entries({
    title: 'title',
    tags: 'tags',
    tag: 'tags',
    category: 'category',
    categories: 'category',
    slug: 'slug',
  } as const),
);
/** Jetpack's, with the values that make them a directive and not prose such as "[comments welcome]". */
const UNSUPPORTED = new Map(
  Object.entries({
    password: /./,
    publicize: /^/,
    comments: /^(on|off|open|closed?|yes|no|none|true|false|(en|dis)abled?|(dis)?allow(ed)?|[012])$/i,
    geotag: /^(on|off)$/i,
    slideshow: /^$/,
    nextpage: /^$/,
    poll: /^$|=/,
  }),
);

/** Takes Jetpack's `[name value]` out of the text. Any other bracket is prose. */
export function takeBracketDirectives(lines: Line[], found: Directive[]): Line[] {
  function take([, word = '', given = '']: RegExpExecArray): Replacement {
    const [key, value] = [word.toLowerCase().replace('/', ''), unquoted(given)];
    const name = NAMES.get(key);
    if (key === 'more' && !value) return { ...BLANK, endsExcerpt: true };
    if (name && value) found.push({ name, value: name === 'tags' || name === 'category' ? given : value });
    else if ((key === 'nogallery' || key === 'page') && !value) found.push({ name: key, value });
    else if (key === 'status' && STATUS.test(value)) found.push({ name: key, value });
    else if (key === 'delay' && looksLikeTime(value)) found.push({ name: key, value });
    else if (UNSUPPORTED.get(key)?.test(value)) found.push({ name: 'unsupported', value: key });
    else return null;
    return '';
  }
  function takeTweet(): Replacement {
    found.push({ name: 'unsupported', value: 'publicize' });
    return '';
  }
  return rejoined(lines).flatMap((line) => {
    if (!isAuthorsLine(line)) return [line];
    return replaceIn(line, TWEET, takeTweet)
      .flatMap((rest) => replaceIn(rest, TITLE, take))
      .flatMap((rest) => replaceIn(rest, BRACKET, take));
  });
}

/** Whether a directive on this line counts: not in a quotation, in code, or in what is cut. */
export function isAuthorsLine(line: Line): boolean {
  return line.text !== '' && !line.cut && line.quote === 0 && line.style !== 'pre';
}

/** A mail client may wrap a line in the middle of a directive. */
function rejoined(lines: Line[]): Line[] {
  const joined: Line[] = [];
  for (let index = 0; index < lines.length; index++) {
    let line = lines[index] ?? BLANK;
    while (isAuthorsLine(line) && UNCLOSED.test(line.text.slice(-1000)) && line.text.length < 2000) {
      const more = lines.slice(index + 1, index + 4);
      const closing = more.findIndex((next) => !isAuthorsLine(next) || /[[\]]|['"’”] ?#/.test(next.text));
      if (!/^[^[]*?(\]|['"’”] ?#)/.test(more[closing]?.text ?? '')) break;
      line = more.slice(0, closing + 1).reduce(joinLines, line);
      index += closing + 1;
    }
    joined.push(line);
  }
  return joined;
}
