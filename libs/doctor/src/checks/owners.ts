import { type BlogRepository, nameOwnerCommand } from '#libs/blogs';
import type { Settings } from '#libs/settings';
import { type Finding, warning } from '#libs/telemetry';

export async function checkOwners(blogs: BlogRepository, { smtpUrl }: Settings): Promise<Finding[]> {
  return (await blogs.withoutOwner(smtpUrl !== undefined)).map((slug) => ({
    subject: 'Owner',
    ...warning(
      `The blog “${slug}” has none, so its warnings go only to the local outbox.`,
      `\`${nameOwnerCommand(slug)}\``,
    ),
  }));
}
