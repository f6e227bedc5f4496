import { execFileSync } from 'node:child_process';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { openBrowser } from '#test/browser';
import { colourAt, decoders, ffmpeg, flat, saved } from '#test/decoding';
import { tempFolder } from '#test/folders';
import { needs } from '#test/needs';
import { markedCorner, picture } from '#test/pictures';

const { render, close } = decoders({ videoSeconds: 5 });
afterAll(close);

const HEVC = '-c:v libx265 -preset ultrafast -x265-params log-level=none -tag:v hvc1';

function codecsOf(video: Buffer): string[] {
  const args = ['-v', 'error', '-show_entries', 'stream=codec_name,pix_fmt', '-of', 'csv=p=0', saved(video)];
  return execFileSync('ffprobe', args, { encoding: 'utf8' }).match(/\w+(,\w+)?/g)!;
}

/** Sets the first track's matrix to a clockwise quarter turn, as a phone held upright does. */
function heldUpright(video: Buffer): Buffer {
  const copy = Buffer.from(video);
  [0, 65_536, 0, -65_536, 0].forEach((value, at) => copy.writeInt32BE(value, copy.indexOf('tkhd') + 44 + at * 4));
  return copy;
}

needs('ffmpeg')('a video', () => {
  let still: string;
  const clip = (line: string, extension: string, seconds = 1) =>
    ffmpeg(`-loop 1 -r 10 -i ${still} -f lavfi -i sine -t ${seconds} -pix_fmt yuv420p ${line}`, extension);
  beforeAll(async () => {
    still = saved(await picture({ width: 176, height: 144, format: 'png' }));
  });

  it('that browsers play is only remuxed, with its index first and a poster', async () => {
    const original = heldUpright(clip('-c:v libx264 -c:a aac', 'mov'));
    const { largest, files, sizes } = await render(original);
    expect(sizes).toEqual(['144x176 jpeg', '144x176 mp4']);
    expect(await markedCorner(files[0]!)).toBe('top-right');
    expect(ffmpeg('-an -f md5', 'txt', largest)).toEqual(ffmpeg('-an -f md5', 'txt', original));
    expect(largest.indexOf('moov')).toBeLessThan(largest.indexOf('mdat'));
  });

  it.each([
    ['HEVC in a MOV', `${HEVC} -c:a pcm_s16le`, 'mov'],
    ['H.263 in a 3GP', '-c:v h263 -c:a aac -ar 8000', '3gp'],
    ['10-bit H.264', '-c:v libx264 -pix_fmt yuv420p10le', 'mp4'],
  ])('of %s is encoded again, upright', async (_, line, extension) => {
    const { largest, files, sizes, remarks } = await render(heldUpright(clip(line, extension)));
    expect([codecsOf(largest), remarks]).toEqual([['h264,yuv420p', 'aac'], []]);
    expect(sizes[1]).toBe('144x176 mp4');
    expect(await markedCorner(files[0]!)).toBe('top-right');
  });

  it('takes the author’s turns', async () => {
    const { files, sizes } = await render(clip('-c:v libx264 -an', 'mp4'), { turns: 3 });
    expect([sizes[1], await markedCorner(files[0]!)]).toEqual(['144x176 mp4', 'bottom-left']);
  });

  it('in HDR comes out in the colours that went in', async () => {
    const label = 'setparams=color_trc=arib-std-b67:color_primaries=bt2020:colorspace=bt2020nc';
    // This is 140, 80, 50 in sRGB.
    const hlg = await flat('#72543b', 128, 96).png().toBuffer();
    const video = ffmpeg(`-vf scale=out_color_matrix=bt2020,format=yuv420p10le,${label} ${HEVC}`, 'mov', hlg);
    const { files, remarks } = await render(video);
    const [red, green] = await colourAt(files[0]!, 9, 9);
    expect(remarks).toEqual([]);
    // Tone mappers differ in brightness. With none, the ratio would be 1.36.
    expect(Math.abs(red! / green! - 140 / 80)).toBeLessThan(0.3);
    expect(Math.abs(green! - 80)).toBeLessThan(15);
  });

  it.each(['-c:v libx264', '-c:v mpeg4'])('(%s) loses its metadata, but for a location opted in to', async (codec) => {
    const tags = ['location=+38.7139-009.1334/', 'comment=SECRET', 'creation_time=2026-05-01T18:30:00Z'];
    const original = clip(`${codec} -metadata ${tags.join(' -metadata ')} -metadata:s:v handler_name=SECRET`, 'mp4');
    const tagsOf = (video: Buffer) => ffmpeg('-f ffmetadata', 'txt', video).toString();
    const [stripped, opted] = [await render(original), await render(original, { keepLocation: true })];
    expect(stripped.exposure).toEqual({ takenAt: '2026-05-01T18:30:00+00:00' });
    expect(tagsOf(stripped.largest)).not.toContain('location');
    expect(tagsOf(opted.largest)).toMatch(/location=\+38\.7139-009\.133[34]/);
    expect([stripped.largest.includes('SECRET'), opted.largest.includes('SECRET')]).toEqual([false, false]);
  });

  it('loses what a camera wrote between its frames', async () => {
    const note = 'h264_metadata=sei_user_data=086f3693-b7b3-4f2c-9653-21492feee5b8+SECRET';
    const original = clip(`-c:v libx264 -bsf:v ${note}`, 'mp4');
    expect(original.includes('SECRET')).toBe(true);
    for (const turns of [0, 1] as const)
      expect((await render(original, { turns })).largest.includes('SECRET')).toBe(false);
  });

  it('is refused past the limit on length, whether or not it states its length', async () => {
    for (const long of [clip('-c:v mpeg4', 'mp4', 8), clip('-c:v libx264 -an -live 1', 'mkv', 8)]) {
      await expect(render(long)).rejects.toThrow('past the limit of 5 seconds');
    }
  });

  it('plays as far as it arrived, or is refused if its index did not', async () => {
    const cut = (video: Buffer) => video.subarray(0, -3000);
    const { remarks } = await render(cut(clip('-c:v libx264 -movflags faststart', 'mp4', 3)));
    expect(remarks).toEqual([{ code: 'photoRemark.cutShort' }]);
    await expect(render(cut(clip('-c:v libx264', 'mp4')))).rejects.toThrow('This video is damaged or incomplete');
  });

  it('is refused if it is a playlist in disguise', async () => {
    const playlist = `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n${saved(clip('-c:v libx264', 'ts'))}\n#EXT-X-ENDLIST\n`;
    for (const disguised of [Buffer.from(playlist), Buffer.from('ffconcat version 1.0\nfile blob\n')]) {
      await expect(render(disguised, { type: 'video/mp4' })).rejects.toMatchObject({ name: 'UnusablePhotoError' });
    }
    await expect(render(clip('-c:v libx264', 'ts'), { type: 'video/mp4' })).rejects.toMatchObject({
      cause: expect.stringContaining('not on whitelist'),
    });
  });

  needs('chromium')('in Chromium', () => {
    it('plays upright to its end, remuxed or encoded', async () => {
      const browser = await openBrowser();
      onTestFinished(() => browser.close());
      const page = await browser.newPage();
      for (const codec of ['-c:v libx264', HEVC]) {
        const { largest } = await render(heldUpright(clip(codec, 'mov')));
        const size = await page.evaluate(`new Promise((resolve, reject) => {
          const video = Object.assign(document.createElement('video'), { muted: true, onerror: reject });
          video.onended = () => resolve([video.videoWidth, video.videoHeight]);
          video.src = 'data:video/mp4;base64,${largest.toString('base64')}';
          video.play().catch(reject);
        })`);
        expect(size).toEqual([144, 176]);
      }
    });
  });
});

it('tells the author where ffmpeg is not installed', async () => {
  vi.stubEnv('PATH', tempFolder('no-programs'));
  onTestFinished(() => void vi.unstubAllEnvs());
  const bare = decoders();
  await expect(bare.render(Buffer.from('video'), { type: 'video/mp4' }).finally(bare.close)).rejects.toMatchObject({
    name: 'UnusablePhotoError',
    message: expect.stringContaining('ffmpeg is not installed'),
  });
});
