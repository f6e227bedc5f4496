import { languageTag } from '../blogs/blog-settings.js';
import { singleLine } from '../management/index.js';

export const MAX_PERSON_NAME_LENGTH = 100;

export const personName = singleLine(MAX_PERSON_NAME_LENGTH).nullable();

export const personLanguage = languageTag.nullable().describe('That of their mails and pages, if not the blog’s');
