/*
 * The API's page sends an example at one tap, so a request's example names only things that nobody has, and brings no
 * words or settings of its own to a real thing.
 */

/** The example of `POST /blogs` makes it, and the other examples then work on it. */
export const EXAMPLE_BLOG = 'example-blog';
export const EXAMPLE_FOLDER = 'Example folder';
export const EXAMPLE_ID = '019b5a3e-7c00-7000-8000-000000000000';
/** The last that IMAP allows. */
export const EXAMPLE_UID = '4294967295';
