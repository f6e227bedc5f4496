import type { Html } from '#libs/rendering';
import { tabs } from './layout.js';

export function mailTabs(current: 'traces' | 'turned-away' | 'notices'): Html {
  return tabs('Mail', `/console/${current}`, [
    ['/console/traces', 'Find'],
    ['/console/turned-away', 'Turned away'],
    ['/console/notices', 'Undelivered notices'],
  ]);
}
