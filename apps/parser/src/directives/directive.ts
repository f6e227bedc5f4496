/** Something that the author asked for, in Jetpack's words or in Postie's. Its value is as typed. */
export interface Directive {
  name:
    | 'title'
    | 'tags'
    | 'category'
    | 'slug'
    | 'excerpt'
    | 'status'
    | 'delay'
    | 'date'
    | 'nogallery'
    | 'page'
    | 'unsupported';
  value: string;
}

export const STATUS = /^(?:draft|private|pending|publish(?:ed)?|future)$/i;

/** A value without the quotes around it, straight or curly. */
export function unquoted(value: string): string {
  const text = value.trim();
  return /^["'“”‘’„«‹]([^"“”„«»]*)["'“”‘’»›]$/.exec(text)?.[1]?.trim() ?? text;
}
