import { type Message, message } from '#libs/i18n';
import { cutWhere, type Line } from '../body/line.js';
import { REASONS } from './reasons.js';

const MAIL_DROP = /\/\/(www\.icloud\.com\/attachment|[\w.-]{0,60}icloud-content\.com)\//i;
const SERVICES: [name: string, address: RegExp][] = [
  ['iCloud Mail Drop', MAIL_DROP],
  ['iCloud', /\/\/(share\.icloud\.com\/|www\.icloud\.com\/(photos|sharedalbum|iclouddrive))/i],
  ['Google Drive', /\/\/drive\.google\.com\//i],
  ['Google Photos', /\/\/(photos\.app\.goo\.gl|photos\.google\.com)\//i],
  ['OneDrive', /\/\/(1drv\.ms|onedrive\.live\.com|[\w-]{1,60}-my\.sharepoint\.com)\//i],
  ['Dropbox', /\/\/(www\.)?dropbox\.com\/(s|sh|scl|t)\//i],
];
const MAIL_DROP_NOTE =
  /^(Attachments? available until|Download (full resolution images|Attachments?)$|Available until \w|Click to Download$)/i;

/** The tile that a mail client puts in place of a large file would let readers at the original. A typed link stays. */
export function trimCloudTiles(lines: Line[]): Line[] {
  const dropped = lines.some((line) => MAIL_DROP.test(addressesIn(line)));
  const isTile = (line: Line): boolean =>
    line.zone === 'cloud' || (dropped && (MAIL_DROP.test(addressesIn(line)) || MAIL_DROP_NOTE.test(line.text)));
  return cutWhere(lines, (line) => !line.file?.part && isTile(line) && REASONS.cloud);
}

export function cloudRemarks(lines: Line[]): Message[] {
  const addresses = lines.filter((line) => !line.cut || line.cut === REASONS.cloud).map(addressesIn);
  return SERVICES.filter(([, pattern]) => addresses.some((address) => pattern.test(address))).map(([name]) =>
    message('remark.cloudLink', { service: name }),
  );
}

function addressesIn(line: Line): string {
  return [line.text, ...(line.spans ?? []).map((span) => span.href ?? '')].join(' ');
}
