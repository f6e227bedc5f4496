import { type Message, message } from '#libs/i18n';
import type { PrivateDetail } from './private-details.js';
import type { DetailKind } from './span.js';

// No sentence repeats the detail itself.

const KIND_NAMES: Record<DetailKind, string> = {
  'mail-address': 'address',
  'phone-number': 'phone',
  position: 'position',
};

export function detailsWarning(details: PrivateDetail[]): Message {
  return message('privateDetail.warning', { kinds: kindsOf(details) });
}

export function detailsAdvice(details: PrivateDetail[]): Message {
  return message('privateDetail.advice', { kinds: kindsOf(details), places: placesOf(details), count: details.length });
}

export function detailLabel(detail: PrivateDetail): Message {
  return message('privateDetail.label', { kinds: kindsOf([detail]), places: placesOf([detail]) });
}

function kindsOf(details: PrivateDetail[]): Message[] {
  const kinds = details.map(({ kind }) => kind);
  return [...new Set(kinds)].map((kind) =>
    message('privateDetail.kindName', { kind: KIND_NAMES[kind], count: kinds.filter((one) => one === kind).length }),
  );
}

function placesOf(details: PrivateDetail[]): Message[] {
  const places = new Set(details.flatMap((detail) => detail.places));
  return [...places].map((place) => message('privateDetail.placeName', { place }));
}
