import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '#test/folders';
import { startWordPress } from '#test/wordpress';
import { cpuDuring } from '../support/cpu.mjs';

/** WordPress with the image editor that it would choose by itself. */
export async function startPeer() {
  const hasImagick = /^imagick$/m.test(execFileSync('php', ['-m'], { encoding: 'utf8' }));
  const editors = hasImagick ? ['Imagick', 'GD'] : ['GD'];
  const site = await startWordPress({ imageEditor: editors[0], workers: 1 });

  async function upload(path) {
    const answer = await fetch(`${site.url}/wp-json/wp/v2/media`, {
      method: 'POST',
      body: readFileSync(path),
      headers: {
        authorization: site.authorization,
        'content-type': 'image/jpeg',
        'content-disposition': 'attachment; filename="photo.jpg"',
      },
    });
    const media = await answer.json();
    if (!media.media_details?.sizes?.thumbnail) throw new Error(`WordPress did not resize ${path}: ${media.message}`);
  }

  /** By the call that makes WordPress's own sizes, at its own quality. */
  async function resize(path, editor, sizes) {
    const folder = tempFolder('sizes');
    const copy = join(folder, 'photo.jpg');
    copyFileSync(path, copy);
    for (const shared of [folder, copy]) chmodSync(shared, 0o777);
    const wanted = sizes.map(({ width, height }) => `['width' => ${width}, 'height' => ${height}, 'crop' => true]`);
    const names = await site.php(`
      $path = base64_decode('${Buffer.from(copy).toString('base64')}');
      wp_get_image_editor($path);
      $editor = new WP_Image_Editor_${editor}($path);
      $editor->load();
      $editor->maybe_exif_rotate();
      foreach ([${wanted}] as $size) {
        $made = $editor->make_subsize($size);
        echo is_wp_error($made) ? '' : $made['file'], ',';
      }`);
    // It makes no size that is as large as the original.
    return names.split(',').map((name) => name && readFileSync(join(folder, name)));
  }

  return {
    editors,
    version: await site.php(`echo get_bloginfo('version');`),
    resize,
    measure: (_kind, paths) =>
      cpuDuring({ WordPress: site.pids }, async () => {
        for (const path of paths) await upload(path);
      }),
    stop: site.destroy,
  };
}
