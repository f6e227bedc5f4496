import { setting, wholeNumber } from '../setting.js';

export const blogSettings = {
  pageCacheMegabytes: setting(
    'MAILROLL_PAGE_CACHE_MB',
    wholeNumber(1, 16_384).default(32),
    'How much memory each web process keeps rendered pages in',
  ),
};
