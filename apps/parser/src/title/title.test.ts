import { describe, expect, it } from 'vitest';
import { draftOf, entity, WRITTEN } from '#test/drafts';
import { picture } from '#test/pictures';

describe('the title', () => {
  it.each([
    ['Re: FWD: AW:  Re[2]: Lisbon', 'Lisbon', []],
    ['TR : RV: 回复：Lisbon', 'Lisbon', []],
    ['[Fwd: Re: Lisbon] ', 'Lisbon', []],
    ['Lisbon (fwd)', 'Lisbon', []],
    ['Review: Lisbon', 'Review: Lisbon', []],
    ['I: The beginning', 'I: The beginning', []],
    ['Fwd: Lisbon #travel, #São-Jorge #2030', 'Lisbon', ['travel', 'São-Jorge', '2030']],
    ['Issue #4 is out', 'Issue #4 is out', []],
    ['Issue #4', 'Issue #4', []],
    ['Issue #4 #zine', 'Issue #4', ['zine']],
    ['My #1 tram in C#', 'My #1 tram in C#', []],
    ['Code #C #C++ #C# #c#', 'Code', ['C', 'C++', 'C#']],
    ['Madrid #año #ano #AÑO #old-town #Old_Town', 'Madrid', ['año', 'ano', 'old-town']],
    ['[Day 2] Lisbon [tags tram]', '[Day 2] Lisbon', ['tram']],
  ])('of the subject %j is %j', async (subject, title, tags) => {
    expect(await draftOf({ subject, text: 'Hello' })).toMatchObject({
      title,
      tags,
      subject: subject.trim(),
      text: 'Hello',
    });
  });

  it.each(['', 'Fwd:', '(no subject)', '#travel', 'photo-1.jpg'])(
    'is a short first line if the subject is %j',
    async (subject) => {
      expect(
        await draftOf({ subject, text: '\nTram 28\n\nHello', photos: [await picture({ width: 60, height: 40 })] }),
      ).toMatchObject({ title: 'Tram 28', text: 'Hello' });
    },
  );

  it.each(['Dear all,\nhello', 'word '.repeat(20).trim(), 'https://example.org/'])(
    "is the date in the blog's time zone before %j",
    async (text) => {
      expect(await draftOf({ subject: '', text, date: new Date('2030-06-01T23:30:00Z') })).toMatchObject({
        title: '2 June 2030',
        text,
      });
    },
  );

  it('is not enough for a post if it is only the date', async () => {
    await expect(draftOf({ subject: '', text: 'Sent from my iPhone' })).rejects.toMatchObject({ kind: 'empty' });
  });
});

describe('the date', () => {
  const RELAYED = 'Received: by mx.example.org; 2 Jun 2030 08:00:00 +0000';

  it.each([
    [['Date: 1 Jun 2030 12:00:00 +0200', RELAYED], '2030-06-01T10:00:00Z'],
    [['Date: 1 Jun 2004 12:00:00 +0000'], '2004-06-01T12:00:00Z'],
    [['Date: 1 Jan 2001 00:00:00 +0000', RELAYED], '2030-06-02T08:00:00Z'],
    [['Date: 1 Jan 1970 00:00:00 +0000'], WRITTEN],
    [['Date: 1 Jun 2038 12:00:00 +0000'], WRITTEN],
    [[], WRITTEN],
  ])("is the mail's unless that is absurd, and never schedules: %j", async (headers, date) => {
    expect(await draftOf(entity(['Subject: Lisbon', ...headers]))).toMatchObject({
      date: new Date(date),
      publishAt: null,
    });
  });
});

it("a date that stands as the title is in the blog's language", async () => {
  expect((await draftOf({ subject: '', text: 'Hallo,' }, { language: 'de' })).title).toBe('3. Juni 2030');
});
