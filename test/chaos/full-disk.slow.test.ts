import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { tempFolder } from '#test/folders';
import { startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { feedOf, press } from '#test/main-job';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';

function diskOf(size) {
  const disk = tempFolder('disk');
  execFileSync('mount', ['-t', 'tmpfs', '-o', `size=${size}`, 'tmpfs', disk]);
  onTestFinished(() => void execFileSync('umount', ['--lazy', disk]));
  return disk;
}

needs('mount')('the embedded default on a disk that fills', () => {
  it('takes no mail that it cannot keep, and has lost nothing once there is room', { timeout: 400_000 }, async () => {
    const disk = diskOf('150m');
    const mailroll = await startInstallation('embedded', { MAILROLL_DATA_DIR: `${disk}/data` });
    onTestFinished(mailroll.destroy);
    const deliver = async (subject) =>
      mailroll.command(['deliver'], { input: await mail({ subject, photos: [await picture()] }) });

    await deliver('Before');
    const { link } = await mailroll.awaitNotice('Before');
    spawnSync('dd', ['if=/dev/zero', `of=${disk}/filler`, 'bs=1M']);
    const TRY_LATER = 75;
    expect(await deliver('Meanwhile')).toMatchObject({ code: TRY_LATER });

    await mailroll.stop('SIGKILL');
    rmSync(`${disk}/filler`);
    await mailroll.start();
    await press(link, 'publish');
    await expect.poll(() => feedOf(mailroll.webUrl)).toMatchObject([{ title: 'Before', photos: [expect.any(String)] }]);
    expect(await deliver('Meanwhile')).toMatchObject({ code: 0 });
    await mailroll.awaitNotice('Meanwhile');
  });

  it('says so when its database has no room', async () => {
    const starting = startInstallation('embedded', { MAILROLL_DATA_DIR: `${diskOf('20m')}/data` });
    await expect(starting).rejects.toThrow(/The disk that holds \S+ is full/);
  });
});
