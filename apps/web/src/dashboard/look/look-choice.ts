import { z } from 'zod';
import { type Blog, blogFields } from '#libs/blogs';
import { DEFAULT_ACCENT } from '../../pages/accent.js';
import type { FormFields } from '../../review/forms/fields.js';
import type { Member } from '../access.js';
import { OWNER_PAGES, ownerPath } from '../owner/owner-components.js';

/** For `@Controller`. */
export const LOOK_PAGES = `${OWNER_PAGES}/look`;

/** The choice of colour that leaves it to the colour picker. */
export const OWN_COLOUR = 'own';

export const lookChoice = z.object({ look: blogFields.look, accentColour: blogFields.accentColour.unwrap() });

export type LookChoice = z.infer<typeof lookChoice>;

export function savedChoice({ look, accentColour }: Blog): LookChoice {
  return { look, accentColour: (accentColour ?? DEFAULT_ACCENT).toLowerCase() };
}

/** Without script, picking a colour does not mark "Another colour", so it counts unless the mark has moved too. */
export function typedChoice(fields: FormFields): object {
  const [marked, picked, shown] = ['colour', 'ownColour', 'shownColour'].map((name) => fields.get(name));
  const accentColour = marked === OWN_COLOUR || marked === shown ? (picked ?? marked) : marked;
  return { look: fields.get('look'), accentColour };
}

/** As one step of a path, such as `grid-1f6f5b`. */
export function choiceName({ look, accentColour }: LookChoice): string {
  return `${look}-${accentColour.slice(1)}`;
}

export function choiceNamed(name: unknown): LookChoice | undefined {
  const [, look, colour] = (typeof name === 'string' && /^(\w+)-(\w+)$/.exec(name.toLowerCase())) || [];
  return lookChoice.safeParse({ look, accentColour: `#${colour}` }).data;
}

/** Stands in for the blog's own root, so that links and photos stay within the preview. */
export function previewRoot(member: Member, choice: LookChoice): string {
  return ownerPath(member, 'look', 'preview', choiceName(choice), '');
}
