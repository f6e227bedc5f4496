import { describe, expect, it } from 'vitest';
import { draftOf } from '#test/drafts';
import { picture } from '#test/pictures';

const photos = [await picture(), await picture()];

describe('a directive', () => {
  it.each([
    ['[title Tram 28]\nHello', { title: 'Tram 28' }],
    ['Hello [ TITLE : “Ana’s tram” ]', { title: 'Ana’s tram' }],
    ['[title Tram [28] uphill][tags tram]Hello', { title: 'Tram [28] uphill', tags: ['tram'] }],
    ['#Tram 28#\nHello', { title: 'Tram 28' }],
    ['#Tram 28# Hello', { title: 'Tram 28' }],
    ['Hello\n[Tags tram; “old town”,Tram ,\nriver]', { tags: ['tram', 'old town', 'river'] }],
    ['[tags "tram", "river"]Hello', { tags: ['tram', 'river'] }],
    ['[category Travel, Food][tags tram]Hello', { tags: ['tram', 'Travel', 'Food'], categories: ['Travel', 'Food'] }],
    ['Tags : tram, river\n\nSTATUS: Publish\nHello', { tags: ['tram', 'river'], mustReview: false }],
    ['Hello\n\n#tram #river\n\nSent from my iPhone', { tags: ['tram', 'river'] }],
    ['Hello\n\nSent from my iPhone\n#tram', { tags: ['tram'] }],
    ['Hello\n-- \nAna\n[category Phone]', { categories: ['Phone'] }],
    ['[poll]Hello[/poll]', { remarks: [expect.stringContaining('“poll”')] }],
    ['[tags "Paris, Texas", river]Hello', { tags: ['Paris, Texas', 'river'] }],
    ['#Tram 28#Hello', { title: 'Tram 28' }],
    [':excerptstartA ride:excerptend\nHello', { excerpt: 'A ride' }],
    ['Hello [  end  ] Bye', { cut: ['Text after the end mark: Bye'] }],
    ['[Page]\nHello', { isPage: true }],
    ['Hello [status\ndraft]', { mustReview: true }],
    ['[delay two days]Hello', { publishAt: new Date('2030-06-05T10:00:00Z') }],
    ['date: next week\nHello', { publishAt: new Date('2030-06-10T10:00:00Z') }],
    ['[publicize]New post![/publicize]Hello', { remarks: [expect.stringContaining('“publicize”')] }],
    ['[comments disabled]Hello', { remarks: [expect.stringContaining('“comments”')] }],
    ['[slug ../My Tram!]Hello', { slug: 'my-tram' }],
    ['[excerpt]A short\nride[/Excerpt]\nHello', { excerpt: 'A short ride' }],
    [':excerptstart A short ride :excerptend\nHello', { excerpt: 'A short ride' }],
    ['Hello\n[END]\n[title No] Bye', { title: 'Lisbon', cut: ['Text after the end mark: [title No] Bye'] }],
    ['Dear list\n:start\nHello\n:end\nBye', { cut: ['Text before :start: Dear list', 'Text after the end mark: Bye'] }],
    ['[status Draft]Hello', { mustReview: true, remarks: [expect.stringContaining('waits for review')] }],
    [
      'status: private\n[status publish]Hello',
      { mustReview: true, remarks: [expect.stringContaining('it is public')] },
    ],
    [
      'comments: 0\nHello [publicize off][comments off]',
      { mustReview: false, remarks: [expect.stringContaining('“publicize”'), expect.stringContaining('“comments”')] },
    ],
  ])('is obeyed and not printed: %j', async (text, expected) => {
    expect(await draftOf({ text })).toMatchObject({ text: 'Hello', ...expected });
  });

  it('is found across formatting, and leaves the formatting around it', async () => {
    expect(await draftOf({ html: '<i>One</i> [ta<b>gs&nbsp;tram]</b> <b>two</b>' })).toMatchObject({
      tags: ['tram'],
      html: '<p><em>One</em> <strong>two</strong></p>',
    });
  });

  it('for a password is reported without the password, and the post waits', async () => {
    const draft = await draftOf({ subject: 'Lisbon', text: 'Hello [password s3same]' });
    expect([draft.mustReview, draft.remarks.length, JSON.stringify(draft).includes('s3same')]).toEqual([
      true,
      1,
      false,
    ]);
  });

  it.each([
    'He said [sic] it [1] twice [more or less]',
    '[status quo] [comments welcome] [delay due to fog] [end of day one]',
    'Read [more](https://example.org/)',
    'Status: tired\ntags: these are prose now',
    'Date: our first one',
    'We came #1\n#2 was Bea',
    'The weekend:start early',
  ])('is not what %j is', async (text) => {
    expect(await draftOf({ text })).toMatchObject({ text, tags: [], remarks: [], excerpt: null, mustReview: false });
  });

  it('[more] ends the excerpt', async () => {
    expect(await draftOf({ text: 'One [more] two' })).toMatchObject({ excerpt: 'One', text: 'One\n\ntwo' });
  });

  it('[nogallery] keeps photos apart', async () => {
    expect((await draftOf({ text: '[nogallery]', photos })).layout).toEqual([['photo-1.jpg'], ['photo-2.jpg']]);
  });

  it('#img# places and captions a photo', async () => {
    const draft = await draftOf({
      text: "Up\n#IMG2 caption=‘Ana’s #1 tram’#\nDown #img1 caption='The\nriver'# #img3#",
      photos,
    });
    expect(draft.layout).toEqual(['Up', ['photo-2.jpg'], 'Down', ['photo-1.jpg']]);
    expect([draft.blocks[1].photo.caption, draft.blocks[3].photo.caption]).toEqual(['Ana’s #1 tram', 'The river']);
    expect([draft.parts[0].name, draft.remarks]).toEqual(['photo-2.jpg', ['Your mail has no photo for #img3#.']]);
  });
});

describe('in a mail of Monday 3 June 2030, 11:00 in Lisbon,', () => {
  it.each([
    ['[delay +1 hour]', '2030-06-03T11:00Z'],
    ['[Delay 2 days, 30 mins]', '2030-06-05T10:30Z'],
    ['[delay +1 month]', '2030-07-03T10:00Z'],
    ['delay: 1d2h4m', '2030-06-04T12:04Z'],
    ['[delay tomorrow 9am]', '2030-06-04T08:00Z'],
    ['[delay 9:30]', '2030-06-04T08:30Z'],
    ['[delay 2030-12-01 11:30:00 EST]', '2030-12-01T16:30Z'],
    ['date: friday', '2030-06-06T23:00Z'],
    ['date: 2030-12-24 18:30', '2030-12-24T18:30Z'],
    ['date: 2030-07-01T18:30+02:00', '2030-07-01T16:30Z'],
    ['Date: Jul 14th, 2030 at 6:30 p.m.', '2030-07-14T17:30Z'],
    ['date: “14. Juli 2030”', '2030-07-13T23:00Z'],
    ['date: 25/12/2030', '2030-12-25T00:00Z'],
    ['date: 12/25/2030\ndelay: 1h', '2030-12-25T01:00Z'],
  ])('%j schedules the post for %s', async (text, instant) => {
    const date = new Date(instant);
    expect(await draftOf({ text: `${text}\nHello` })).toMatchObject({
      date,
      publishAt: date,
      text: 'Hello',
      remarks: [],
      mustReview: false,
    });
  });

  it('an earlier date only dates the post', async () => {
    expect(await draftOf({ text: 'date: 1 March 2029' })).toMatchObject({
      date: new Date('2029-03-01T00:00Z'),
      publishAt: null,
    });
  });

  it.each([
    ['date: 07/08/2030', 'either number could be the month'],
    ['date: 14 July', 'a year of four digits'],
    ['date: 2030-02-30', 'no such day'],
    ['date: 2030-10-27 01:30', 'change at that hour'],
    ['date: 2031-03-30 01:30', 'change at that hour'],
    ['[delay +2 fortnights]', 'neither a date nor a span'],
    ['[delay 99999 years]', 'hundred years'],
  ])('%j is reported and not guessed', async (text, why) => {
    expect(await draftOf({ text })).toMatchObject({
      date: new Date('2030-06-03T10:00Z'),
      publishAt: null,
      mustReview: true,
      // What is no date at all may be a diary's line.
      text: text.startsWith('date') && !why.includes('change') ? text : '',
      remarks: [expect.stringContaining(why)],
    });
  });
});
