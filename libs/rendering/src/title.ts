/** In characters, whether a subject, a reply, the editor or the API gives it. */
export const LONGEST_TITLE = 250;
